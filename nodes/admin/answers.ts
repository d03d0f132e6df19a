// What the admin routes answer, as the editor reads it.

export interface Choices {
  choices: { value: string; detail?: string }[];
  /** Where files were looked for. */
  folder?: string;
  /** There were more than are listed. */
  cut?: boolean;
}
