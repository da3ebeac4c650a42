/** The queue of requested runs and of mail to send again. The `runFaultCodeJob` function works it off. */
export const FAULT_CODE_QUEUE = 'fault-code-jobs';
