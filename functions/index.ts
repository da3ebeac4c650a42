// The app's entry point. Each file registers one Azure Function.
import './console.ts';
import './sync-fault-codes.ts';
