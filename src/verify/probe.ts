/** Starts a real host on our output and says what it loaded. */
export interface Probe {
  readonly program: string;
}
