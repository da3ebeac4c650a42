export const lazyText = 'loaded on first use';
