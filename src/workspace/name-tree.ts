/**
 * A table of values by name that is never changed in place. It branches at each letter, so a new version shares all
 * but one path with the old, and costs the same however many names there are.
 */
export interface NameTree<Value> {
  readonly value?: Value;
  readonly branches?: ReadonlyMap<string, NameTree<Value>>;
}

export function lookUp<Value>(tree: NameTree<Value>, name: string): Value | undefined {
  let node: NameTree<Value> | undefined = tree;
  for (let i = 0; node && i < name.length; i++) node = node.branches?.get(name[i]);
  return node?.value;
}

/** An undefined value removes the name. */
export function withValue<Value>(tree: NameTree<Value>, name: string, value: Value | undefined): NameTree<Value> {
  if (name === "") return { value, branches: tree.branches };
  const branches = new Map(tree.branches);
  const branch = withValue(branches.get(name[0]) ?? {}, name.slice(1), value);
  if (branch.value === undefined && !branch.branches?.size) branches.delete(name[0]);
  else branches.set(name[0], branch);
  return { value: tree.value, branches };
}

/** The values that `tree` holds and `other` does not. What the two versions share is not visited. */
export function* valuesMissingFrom<Value>(tree: NameTree<Value>, other?: NameTree<Value>): Generator<Value> {
  if (tree.value !== undefined && tree.value !== other?.value) yield tree.value;
  for (const [letter, branch] of tree.branches ?? []) {
    const otherBranch = other?.branches?.get(letter);
    if (branch !== otherBranch) yield* valuesMissingFrom(branch, otherBranch);
  }
}
