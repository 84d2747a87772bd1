// Applies an SVG's CSS to the attributes of its elements.
import type { WarningHandler } from '../../../support/warn.js';
import { quote } from '../../error.js';
import { checkLimit } from '../limits.js';
import { parseCss, type Statement } from './css.js';
import { ENTITY, entityError, type SvgDocument, type SvgElement } from './document.js';
import { PROPERTIES } from './properties.js';

interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly important: boolean;
  /** Its place among all declarations of the file. */
  readonly order: number;
}

const INLINE = 'Save the drawing as plain SVG, with inline styles.';

/** The declarations of one file that bear on its regions. */
class Cascade {
  /** By selector, the last ordinary and the last important declaration of each property. */
  private readonly rules = new Map<string, Map<string, Declaration>>();
  private order = 0;
  private characters = 0;

  constructor(private readonly warn: WarningHandler) {}

  /** Takes the rules whose selector is `*` or one tag, class or id, and warns of the others. */
  addSheet(css: string, media: string): void {
    const statements = this.parse(css);
    const everywhere = /^\s*(all|screen)?\s*$/i.test(media);
    for (const { text, block } of everywhere
      ? statements
      : [{ text: `@media ${media}`, block: statements }]) {
      const skip = (what: string): void =>
        this.warn(`The CSS rule for ${quote(what)} was not applied. ${INLINE}`);
      if (/^@import/i.test(text)) skip(text);
      if (!block || /^@font-face/i.test(text)) continue;
      if (block.some((inner) => inner.block && bearsOnRegions(inner))) skip(text);
      const declared = this.declarationsOf(block);
      if (declared.size === 0) continue;
      for (const selector of text.split(',').map((part) => part.trim())) {
        if (!/^(\*|[.#]?[\w\u00a0-\uffff-]+)$/.test(selector)) skip(selector);
        else this.rules.set(selector, new Map([...(this.rules.get(selector) ?? []), ...declared]));
      }
    }
  }

  /** Those that apply to an element, so ordered that the last of each property wins. */
  declarationsFor({ tag, attributes, line }: SvgElement): Declaration[] {
    const [classes, style] = [attributes.get('class') ?? '', attributes.get('style') ?? ''];
    if ((classes + style).includes(ENTITY)) throw entityError(line);
    const bySpecificity = [
      ['*'],
      [tag],
      [...new Set(classes.split(/\s+/))].map((name) => `.${name}`),
      [`#${attributes.get('id') ?? ''}`],
    ].flatMap((selectors) =>
      selectors
        .flatMap((selector) => [...(this.rules.get(selector)?.values() ?? [])])
        .sort((a, b) => a.order - b.order),
    );
    const inline = style ? this.declarationsOf(this.parse(style)).values() : [];
    return [...bySpecificity, ...inline].sort((a, b) => Number(a.important) - Number(b.important));
  }

  private parse(css: string): Statement[] {
    // Embedded fonts and pictures are most of a long sheet.
    const bare = css.replace(/;base64,[\w+/=\s]+/g, '');
    checkLimit('characters of CSS', (this.characters += bare.length), 'Simplify the drawing.');
    return parseCss(bare);
  }

  private declarationsOf(block: readonly Statement[]): Map<string, Declaration> {
    const declared = new Map<string, Declaration>();
    for (const { text, block: nested } of block) {
      const property = propertyOf(text);
      const known = PROPERTIES.get(property);
      if (nested || !known) continue;
      const [plain, flag] = text.slice(text.indexOf(':') + 1).split(/!\s*(?=important$)/i);
      let value = plain.trim();
      const keyword = value.toLowerCase();
      if (known.inherited && /^(inherit|unset|revert)$/.test(keyword)) value = 'inherit';
      else if (/^(initial|unset)$/.test(keyword) && property !== 'all') value = known.initial;
      else if (!known.isUnderstood(value) || /var\(/.test(keyword)) {
        this.warn(`The CSS ${quote(text)} was not applied. Give a plain value, with its unit.`);
        continue;
      }
      const important = flag !== undefined;
      declared.set(`${property} ${important}`, { property, value, important, order: this.order++ });
    }
    return declared;
  }
}

const propertyOf = (text: string): string =>
  text
    .slice(0, Math.max(0, text.indexOf(':')))
    .trim()
    .toLowerCase();

const bearsOnRegions = ({ text, block }: Statement): boolean =>
  block ? block.some(bearsOnRegions) : PROPERTIES.has(propertyOf(text));

/** Overrides the attributes of a document by its style sheets and its inline styles. */
export function applyStyles({ root, sheets, linked }: SvgDocument, warn: WarningHandler): void {
  if (linked) warn(`The style sheet in another file was not applied. ${INLINE}`);
  const cascade = new Cascade(warn);
  for (const [{ attributes }, css] of sheets) {
    if (/^(text\/css)?$/i.test(attributes.get('type') ?? ''))
      cascade.addSheet(css, attributes.get('media') ?? '');
  }
  const visit = (element: SvgElement): void => {
    const { tag, attributes } = element;
    for (const { property, value } of cascade.declarationsFor(element)) {
      if (property === 'transform') attributes.set('css:transform', value);
      else if (property === 'd') attributes.set('d', value.split(/["']/)[1] ?? '');
      // On an <svg>, CSS gives the place on a page, which is not that of its viewport.
      else if (tag !== 'svg' || !/^(x|y|width|height)$/.test(property))
        attributes.set(property, value);
    }
    element.children.forEach(visit);
  };
  visit(root);
}
