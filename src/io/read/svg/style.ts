// Applies an SVG's CSS to the attributes of its elements.
import type { WarningHandler } from '../../../support/warn.js';
import { quote } from '../../error.js';
import { ENTITY, entityError, type SvgElement } from './document.js';

/** The properties that decide what region is drawn. */
const SHAPING =
  /^(fill|fill-rule|display|visibility|opacity|clip-path|mask|transform|transform-origin|transform-box|c?[xy]|r[xy]?|d|width|height)$/;

type Declarations = Map<string, { readonly value: string; readonly order: number }>;

function declarations(css: string): [property: string, value: string][] {
  return css.split(/[;{}]/).flatMap((declaration) => {
    const colon = declaration.indexOf(':');
    const property = declaration.slice(0, Math.max(colon, 0)).trim().toLowerCase();
    const value = declaration
      .slice(colon + 1)
      .replace('!important', '')
      .trim();
    return SHAPING.test(property) ? [[property, value] as const] : [];
  });
}

/** The outermost blocks of a sheet. One such as `@media` keeps its rules in its body. */
function blocksOf(css: string): { head: string; body: string }[] {
  const blocks: { head: string; body: string }[] = [];
  let [depth, start, open] = [0, 0, 0];
  const close = (end: number): void =>
    void blocks.push({ head: css.slice(start, open), body: css.slice(open + 1, end) });
  for (const { 0: sign, index } of css.matchAll(/[{};]/g)) {
    if (sign === '{' && depth++ === 0) open = index;
    if (sign === '}' && depth > 0 && --depth === 0) close(index);
    if (depth === 0) start = index + 1;
  }
  if (depth > 0) close(css.length);
  return blocks;
}

/** The rules whose selector is `*` or one tag, class or id. */
function parseSheet(css: string, warn: WarningHandler): Map<string, Declarations> {
  const rules = new Map<string, Declarations>();
  const blocks = blocksOf(css.replace(/\/\*[^]*?(\*\/|$)/g, ''));
  blocks.forEach(({ head, body }, order) => {
    const declared = new Map(declarations(body));
    if (declared.size === 0) return;
    for (const selector of head.split(',').map((text) => text.trim())) {
      if (body.includes('{') || !/^(\*|[.#]?[\w-]+)$/.test(selector)) {
        warn(
          `The CSS rule for ${quote(selector)} was not applied. Save the drawing with inline styles.`,
        );
        continue;
      }
      if (!rules.has(selector)) rules.set(selector, new Map());
      for (const [property, value] of declared)
        rules.get(selector)!.set(property, { value, order });
    }
  });
  return rules;
}

function applyRules({ tag, attributes, line }: SvgElement, rules: Map<string, Declarations>): void {
  const [classes, style] = [attributes.get('class') ?? '', attributes.get('style') ?? ''];
  if ((classes + style).includes(ENTITY)) throw entityError(line);
  const set = (property: string, value: string): void => {
    // On an <svg>, CSS gives the size on a page, which is not that of its viewport.
    if (tag !== 'svg' || !/^(width|height)$/.test(property)) attributes.set(property, value);
  };
  const bySpecificity = [
    ['*'],
    [tag],
    classes.split(/\s+/).map((name) => `.${name}`),
    [`#${attributes.get('id')}`],
  ];
  for (const selectors of bySpecificity) {
    const matching = selectors.flatMap((selector) => [...(rules.get(selector) ?? [])]);
    for (const [property, { value }] of matching.sort((a, b) => a[1].order - b[1].order)) {
      set(property, value);
    }
  }
  for (const [property, value] of declarations(style)) set(property, value);
}

/** Overrides the attributes of a tree by its style sheet and its inline styles. */
export function applyStyles(root: SvgElement, css: string, warn: WarningHandler): void {
  const rules = parseSheet(css, warn);
  const visit = (element: SvgElement): void => {
    applyRules(element, rules);
    element.children.forEach(visit);
  };
  visit(root);
}
