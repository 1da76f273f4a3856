// The toolbar's menus and its Step button, which together make the query.
import { DOMINATOR_VIEW, FLOW_VIEW, type Query, showsBlocks } from '../src/panel/messages';
import type { Catalog, DiagramOptions } from '../src/protocol';
import { SSA_FORMS } from '../src/ssaForms';
import { button, byId } from './dom';

const DEFAULT_ANALYSIS = 'live';
const MOST_REGISTERS = 32;
const BLOCK_VIEWS = [
  { name: FLOW_VIEW, title: 'Flow graph' },
  { name: DOMINATOR_VIEW, title: 'Dominator tree' },
];

export class Choices {
  private readonly views = byId('view', HTMLSelectElement);
  private readonly analyses = byId('analysis', HTMLSelectElement);
  private readonly registers = byId('registers', HTMLSelectElement);
  private readonly simplify = byId('simplify', HTMLSelectElement);
  private readonly form = byId('form', HTMLSelectElement);
  private readonly stepButton = button('stepping', () => this.toggleStepping());
  private readonly shortenButton = button('shorten', () => this.setWhole(false));
  /** The one option of each diagram that has any. */
  private readonly diagramMenus = new Map([
    ['registers', this.registers],
    ['dag', this.simplify],
    ['phi-placement', this.form],
  ]);
  /** Not read from their menus, since they can be chosen before the catalog has listed them. */
  private view = FLOW_VIEW;
  private analysis = DEFAULT_ANALYSIS;
  private stepping = false;
  private whole = false;

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly onChange: (query: Query) => void,
  ) {
    const counts = Array.from({ length: MOST_REGISTERS }, (_, index) => index + 1);
    fill(this.views, BLOCK_VIEWS);
    fill(this.registers, [
      { name: '', title: 'Fewest registers' },
      ...counts.map((k) => ({ name: String(k), title: k === 1 ? '1 register' : `${k} registers` })),
    ]);
    fill(this.simplify, [
      { name: '', title: 'Without algebra' },
      { name: 'algebra', title: 'With algebra' },
    ]);
    fill(
      this.form,
      SSA_FORMS.map(({ form, label }) => ({ name: form, title: label })),
    );
    this.views.addEventListener('change', () => this.chooseView(this.views.value));
    this.analyses.addEventListener('change', () => (this.analysis = this.analyses.value));
    for (const menu of this.optionMenus()) {
      menu.addEventListener('change', () => this.announce());
    }
  }

  get isStepping(): boolean {
    return this.stepping;
  }

  list({ analyses, diagrams }: Catalog): void {
    if (this.analyses.length === 0) {
      fill(this.analyses, analyses);
      fill(this.views, diagrams);
      this.analyses.value = this.analysis;
      this.views.value = this.view;
    }
  }

  chooseView(view: string): void {
    this.view = this.views.value = view;
    for (const menu of this.optionMenus()) {
      menu.hidden = menu !== this.optionMenu();
    }
    this.announce();
  }

  restore({ view, stepping, analysis, options }: Query): void {
    this.analysis = this.analyses.value = analysis;
    this.registers.value = String(options.registers ?? '');
    this.simplify.selectedIndex = Number(options.simplify ?? false);
    this.form.value = options.form ?? this.form.value;
    this.setStepping(stepping);
    this.chooseView(view);
  }

  toggleDominators(): void {
    this.canvas.focus();
    this.chooseView(this.view === DOMINATOR_VIEW ? FLOW_VIEW : DOMINATOR_VIEW);
  }

  toggleStepping(): void {
    this.setStepping(!this.stepping);
    // So that Space now plays, instead of pressing the button again.
    this.canvas.focus();
    this.announce();
  }

  setWhole(whole = !this.whole): void {
    this.whole = whole;
    this.shortenButton.hidden = !whole;
    // What was clicked is about to go.
    this.canvas.focus();
    this.announce();
  }

  focusView(): void {
    this.views.focus();
  }

  focusOption(): void {
    this.optionMenu()?.focus();
  }

  announce(): void {
    const { view, stepping, analysis, whole } = this;
    this.onChange({ view, stepping, analysis, options: this.options(), whole });
  }

  private setStepping(stepping: boolean): void {
    this.stepping = stepping;
    this.stepButton.setAttribute('aria-pressed', String(stepping));
  }

  /** The server takes from these what the view needs. */
  private options(): DiagramOptions {
    return {
      registers: Number(this.registers.value) || undefined,
      simplify: this.simplify.value !== '',
      form: SSA_FORMS[this.form.selectedIndex]?.form,
    };
  }

  private optionMenu(): HTMLSelectElement | undefined {
    return showsBlocks(this.view) ? this.analyses : this.diagramMenus.get(this.view);
  }

  private optionMenus(): HTMLSelectElement[] {
    return [this.analyses, ...this.diagramMenus.values()];
  }
}

function fill(menu: HTMLSelectElement, items: { name: string; title: string }[]): void {
  menu.append(...items.map(({ name, title }) => new Option(title, name)));
}
