// Parses SVG's XML into a tree, and applies its style sheets.
import { SaxesParser } from 'saxes';
import type { WarningHandler } from '../../../support/warn.js';
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';

export interface SvgElement {
  /** Without the prefix of SVG's own namespace. */
  readonly tag: string;
  readonly line: number;
  /** The attributes, overridden by what CSS says of the properties that shape the drawing. */
  readonly attributes: Map<string, string>;
  readonly children: SvgElement[];
}

/** Stands where an entity was. XML allows no such character, so no file holds one. */
export const ENTITY = '\uffff';
const PREDEFINED: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};
const SHAPING =
  /^(fill|fill-rule|display|visibility|clip-path|mask|transform|transform-origin|transform-box|c?[xy]|r[xy]?|d)$/;

export const entityError = (line: number): FileFormatError =>
  new FileFormatError(
    'The drawing needs an XML entity, which is never expanded. Save it as plain SVG.',
    line,
  );

type Declarations = Map<string, { readonly value: string; readonly order: number }>;

function declarations(css: string): [property: string, value: string][] {
  return css.split(';').flatMap((declaration) => {
    const colon = declaration.indexOf(':');
    const property = declaration.slice(0, Math.max(colon, 0)).trim().toLowerCase();
    const value = declaration
      .slice(colon + 1)
      .replace('!important', '')
      .trim();
    return SHAPING.test(property) ? [[property, value] as const] : [];
  });
}

/** The rules whose selector is `*` or one tag, class or id. */
function parseSheet(css: string, warn: WarningHandler): Map<string, Declarations> {
  const rules = new Map<string, Declarations>();
  const blocks = css.replace(/\/\*[^]*?(\*\/|$)/g, '').split('}');
  blocks.forEach((block, order) => {
    const [selectors, ...bodies] = block.split('{');
    const declared = new Map(declarations(bodies.at(-1) ?? ''));
    if (declared.size === 0) return;
    for (const selector of selectors.split(',').map((text) => text.trim())) {
      if (!/^(\*|[.#]?[\w-]+)$/.test(selector)) {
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

function applyStyles(
  { tag, attributes, line }: SvgElement,
  rules: Map<string, Declarations>,
): void {
  const [classes, style] = [attributes.get('class') ?? '', attributes.get('style') ?? ''];
  if ((classes + style).includes(ENTITY)) throw entityError(line);
  const bySpecificity = [
    ['*'],
    [tag],
    classes.split(/\s+/).map((name) => `.${name}`),
    [`#${attributes.get('id')}`],
  ];
  for (const selectors of bySpecificity) {
    const matching = selectors.flatMap((selector) => [...(rules.get(selector) ?? [])]);
    for (const [property, { value }] of matching.sort((a, b) => a[1].order - b[1].order)) {
      attributes.set(property, value);
    }
  }
  for (const [property, value] of declarations(style)) attributes.set(property, value);
}

/** The root element. No entity is expanded, and nothing is fetched. */
export function parseSvg(text: string, warn: WarningHandler): SvgElement {
  const parser = new SaxesParser();
  const elements: SvgElement[] = [];
  const open: SvgElement[] = [];
  let [css, prefix, line] = ['', '', 1];
  // Illustrator names its namespaces by entities, so one is a fault only where it is needed.
  parser.ENTITIES = new Proxy(PREDEFINED, {
    get: (known, name: string) => (Object.hasOwn(known, name) ? known[name] : ENTITY),
  });
  parser.on('error', ({ message }) => {
    throw new FileFormatError(
      `The file is cut off, or is not XML: ${message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 80)}. Export the SVG again.`,
      parser.line,
    );
  });
  // The parser has read one character past the name by then, which may be a line's end.
  parser.on('opentagstart', () => (line = parser.line - Number(parser.column === 0)));
  parser.on('opentag', ({ name, attributes }) => {
    if (elements.length === 0) prefix = name.slice(0, name.indexOf(':') + 1);
    const tag = name.startsWith(prefix) ? name.slice(prefix.length) : name;
    const element = { tag, line, attributes: new Map(Object.entries(attributes)), children: [] };
    open.at(-1)?.children.push(element);
    checkLimit('levels of nesting', open.push(element), 'Ungroup the drawing.', line);
    checkLimit('tags', elements.push(element), 'Simplify the drawing.', line);
  });
  parser.on('closetag', () => open.pop());
  const onText = (content: string): void => {
    const tag = open.at(-1)?.tag ?? '';
    if (/^(svg|g|a|style)$/.test(tag) && content.includes(ENTITY)) throw entityError(parser.line);
    if (tag === 'style') css += content;
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  // XML allows nothing before its declaration, but pasted text often has a blank line there.
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1')).close();

  const [root] = elements;
  if (root.tag !== 'svg') {
    throw new FileFormatError(
      `The file is XML with the root ${quote(root.tag)}. Export it as SVG.`,
      root.line,
    );
  }
  const rules = parseSheet(css, warn);
  for (const element of elements) applyStyles(element, rules);
  return root;
}
