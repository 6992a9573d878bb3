/**
 * The steps that made a container. It never changes, so copies share it, and adding a step only links to the
 * earlier ones: a loop of n commands costs n links instead of n copies of the list.
 */
export class History {
  static readonly EMPTY = new History(Object.freeze([]));

  /** `ownSteps` are those that come after `earlier`. */
  constructor(
    private ownSteps: readonly string[],
    private earlier?: History,
  ) {}

  followedBy(step: string): History {
    return new History([step], this);
  }

  /** Oldest first. The list is made once, and then stands in for the links. */
  get steps(): readonly string[] {
    if (!this.earlier) return this.ownSteps;
    const pieces = [this.ownSteps];
    for (let link: History | undefined = this.earlier; link; link = link.earlier) pieces.push(link.ownSteps);
    this.ownSteps = pieces.reverse().flat();
    this.earlier = undefined;
    return this.ownSteps;
  }
}
