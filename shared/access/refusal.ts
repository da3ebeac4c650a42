/** A request that is not carried out. The message is shown to the caller, so it says what they can do. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: 400 | 401 | 403 | 404 | 405 | 409 | 410 | 413 | 503;
  /** Set when the viewer was denied something: it goes into the audit trail, whatever the status. */
  readonly denied: { sessionid?: string | undefined; what?: string } | undefined;

  constructor(status: Refusal['status'], message: string, denied?: Refusal['denied']) {
    super(message);
    this.status = status;
    this.denied = denied ?? (status === 403 ? {} : undefined);
  }
}
