let linkCount = 0;
/** Only the latest list is remembered, because one for every link would take memory quadratic in their number. */
let lastListed: { history: History; steps: readonly string[] } | undefined;

/**
 * The steps that made a container. It never changes, so copies share it, and adding a step only links to the
 * earlier ones: a loop of n commands costs n links instead of n copies of the list.
 */
export class History {
  static readonly EMPTY = new History(Object.freeze([]));
  private readonly order = linkCount++;
  /** The step that was added last, which is known without listing them all. */
  readonly lastStep: string | undefined;

  /** `ownSteps` are those that come after all of `earlier`. */
  constructor(
    private readonly ownSteps: readonly string[],
    private readonly earlier: readonly History[] = [],
  ) {
    this.lastStep = ownSteps.at(-1) ?? earlier[0]?.lastStep ?? earlier[1]?.lastStep;
  }

  followedBy(step: string): History {
    return new History([step], [this]);
  }

  /** The history of something made from two containers. The steps that they share are listed once. */
  joinedWith(other: History): History {
    if (other === this || other.lastStep === undefined) return this;
    return new History([], [this, other]);
  }

  /** Oldest first. */
  get steps(): readonly string[] {
    if (this.earlier.length === 0) return this.ownSteps;
    if (lastListed?.history === this) return lastListed.steps;
    const links = new Set<History>([this]);
    for (const link of links) for (const earlier of link.earlier) links.add(earlier);
    const steps = [...links].sort((a, b) => a.order - b.order).flatMap((link) => link.ownSteps);
    lastListed = { history: this, steps };
    return steps;
  }
}
