export const accessSettings = {};

/** Problems that involve more than one of these settings, each as a sentence that names them. */
export function accessProblems(_given: Record<string, string | undefined>): string[] {
  return [];
}
