import type { ScopeStrategy } from '../../shared/timeline/scope.ts';

/** A chain's branches are numbered after their head office: `C100-1`, `C100-2`. A branch shows its head office too. */
export const branchScope: ScopeStrategy = async (anchor, scope) => {
  if (!(await scope.records.customer(anchor.number))) return;
  scope.add(anchor);
  scope.addCallsFiledUnder(anchor.number);
  await scope.include({ type: 'customer', number: anchor.number.replace(/-\d+$/, '') });
};
