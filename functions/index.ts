// The app's entry point. Each file registers one Azure Function.
import './console.ts';
import './sync-fault-codes.ts';
import './receive-phone-number.ts';
import './receive-email.ts';
import './end-call.ts';
import './end-email.ts';
import './refresh-directory.ts';
import './create-customer.ts';
