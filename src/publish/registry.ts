/** Sends packages to a platform's registry, and fetches them from it. */
export interface RegistryClient {
  readonly title: string;
}
