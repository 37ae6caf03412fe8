import type { TreeNode } from './display-tree.js';

/**
 * Finds the nearest ancestor that a set of nodes share. It counts the nodes below each ancestor, so
 * that the work for one node that has moved does not depend on the size of the set.
 */
export class SharedAncestor {
  /** The path from each node to its root, as it was when the node was added. */
  readonly #paths = new Map<TreeNode, TreeNode[]>();
  readonly #counts = new Map<TreeNode, number>();

  get _isEmpty(): boolean {
    return this.#paths.size === 0;
  }

  /** The shared ancestor, which may be one of the nodes. */
  get _node(): TreeNode | undefined {
    const [path] = this.#paths.values();
    return path?.find((node) => this.#counts.get(node) === this.#paths.size);
  }

  _add(node: TreeNode): void {
    const path: TreeNode[] = [];
    for (let each: TreeNode | undefined = node; each; each = each._parent) {
      path.push(each);
      this.#counts.set(each, (this.#counts.get(each) ?? 0) + 1);
    }
    this.#paths.set(node, path);
  }

  _delete(node: TreeNode): void {
    for (const each of this.#paths.get(node) ?? []) {
      const count = this.#counts.get(each)! - 1;
      if (count === 0) this.#counts.delete(each);
      else this.#counts.set(each, count);
    }
    this.#paths.delete(node);
  }
}
