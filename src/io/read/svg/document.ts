// Parses SVG's XML into a tree.
import { SaxesParser } from 'saxes';
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';

export interface SvgElement {
  /** Without the prefix of SVG's own namespace. */
  readonly tag: string;
  readonly line: number;
  /** `applyStyles` overrides them by what CSS says, but keeps its transform as `css:transform`. */
  readonly attributes: Map<string, string>;
  readonly children: SvgElement[];
}

export interface SvgDocument {
  readonly root: SvgElement;
  /** The text of each `<style>`. */
  readonly sheets: ReadonlyMap<SvgElement, string>;
  /** Whether it links to a style sheet in another file. */
  readonly linked: boolean;
}

/** Stands where an entity was. XML allows no such character, so no file holds one. */
export const ENTITY = '\uffff';
const NAMESPACE = 'http://www.w3.org/2000/svg';
const PREDEFINED: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

export const entityError = (line: number): FileFormatError =>
  new FileFormatError(
    'The drawing needs an XML entity, which is never expanded. Save it as plain SVG.',
    line,
  );

/** No entity is expanded, and nothing is fetched. */
export function parseSvg(text: string): SvgDocument {
  const parser = new SaxesParser();
  const elements: SvgElement[] = [];
  const open: SvgElement[] = [];
  const svgPrefixes = new Set<string>();
  const sheets = new Map<SvgElement, string>();
  let [line, linked] = [1, false];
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
    const prefix = name.slice(0, Math.max(0, name.indexOf(':')));
    if (elements.length === 0) svgPrefixes.add(prefix);
    for (const [key, value] of Object.entries(attributes)) {
      if (key.startsWith('xmlns:') && value === NAMESPACE) svgPrefixes.add(key.slice(6));
    }
    const local = prefix && svgPrefixes.has(prefix) ? name.slice(prefix.length + 1) : name;
    const isForeign =
      !prefix && open.length > 0 && ![NAMESPACE, ENTITY].includes(attributes.xmlns ?? NAMESPACE);
    const tag = isForeign && local !== 'style' ? `:${local}` : local;
    const element = { tag, line, attributes: new Map(Object.entries(attributes)), children: [] };
    open.at(-1)?.children.push(element);
    checkLimit('levels of nesting', open.push(element), 'Ungroup the drawing.', line);
    checkLimit('tags', elements.push(element), 'Simplify the drawing.', line);
  });
  parser.on('closetag', () => open.pop());
  const onText = (content: string): void => {
    const tag = open.at(-1)?.tag ?? '';
    if (/^(svg|g|a|style)$/.test(tag) && content.includes(ENTITY)) throw entityError(parser.line);
    if (tag === 'style') sheets.set(open.at(-1)!, (sheets.get(open.at(-1)!) ?? '') + content);
  };
  parser.on('processinginstruction', ({ target }) => {
    if (target === 'xml-stylesheet') linked = true;
  });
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
  return { root, sheets, linked };
}
