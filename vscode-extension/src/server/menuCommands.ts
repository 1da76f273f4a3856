// VS Code forgets a command's arguments once it has asked for code actions again, which on a busy
// machine can happen before the chosen one runs. So each item gets a command that needs no arguments.

/** The lightbulb asks again whenever diagnostics arrive, so an open menu may be several answers old. */
export const MENUS_KEPT = 30;

interface Registration {
  dispose(): void;
}

export class MenuCommands {
  private readonly menus: Registration[][] = [];
  private count = 0;

  constructor(private readonly register: (id: string, run: () => Promise<void>) => Registration) {}

  /** Returns each item with the id of its command. No id is used twice, so none can run another item. */
  add<Item>(items: Item[], choose: (item: Item) => Promise<void>): [Item, string][] {
    // The underscore keeps a command out of VS Code's lists.
    const named = items.map((item): [Item, string] => [item, `_tacls.codeAction.${this.count++}`]);
    this.menus.push(named.map(([item, id]) => this.register(id, () => choose(item))));
    if (this.menus.length > MENUS_KEPT) {
      this.menus.shift()?.forEach((command) => command.dispose());
    }
    return named;
  }
}
