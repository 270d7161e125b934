/** What was found in the latest texts, since every target asks about the same ones. Once full, it starts anew. */
export class TextCache<Found> {
  /** The first text of each length. That spares most long ones their hash, which is as slow to make as a scan. */
  private readonly byLength = new Map<number, { readonly text: string; readonly found: Found }>();
  private readonly others = new Map<string, Found>();

  constructor(
    private readonly capacity: number,
    private readonly find: (text: string) => Found,
  ) {}

  of(text: string): Found {
    const { byLength, others } = this;
    const first = byLength.get(text.length);
    const known = first && (first.text === text ? first.found : others.get(text));
    if (known !== undefined) return known;
    const found = this.find(text);
    if (byLength.size + others.size >= this.capacity) {
      byLength.clear();
      others.clear();
    }
    if (byLength.has(text.length)) others.set(text, found);
    else byLength.set(text.length, { text, found });
    return found;
  }
}
