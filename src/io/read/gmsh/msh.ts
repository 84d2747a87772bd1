// Parses Gmsh's ASCII formats 2.2 and 4.1 into nodes and elements.
import { FileFormatError, quote } from '../../error.js';
import { checkLimit } from '../limits.js';
import { parseNumber } from '../number.js';

export interface MeshElement {
  /** Indices into the mesh's nodes: the corners in order, then the middle of each side. */
  readonly nodes: readonly number[];
  /** 2 for a line, 3 for a triangle, 4 for a quadrilateral. */
  readonly corners: number;
  /** The tags of its physical groups. */
  readonly groups: readonly number[];
}

export interface Mesh {
  readonly x: number[];
  readonly y: number[];
  readonly z: number[];
  readonly lines: MeshElement[];
  readonly cells: MeshElement[];
  /** The names of physical groups, by `dimension:tag`. */
  readonly names: Map<string, string>;
  periodic: boolean;
}

/** Corners and nodes by element type: the point, then first and second order. */
// prettier-ignore
const ELEMENTS: Readonly<Record<number, readonly [number, number]>> = {
  15: [1, 1], 1: [2, 2], 2: [3, 3], 3: [4, 4], 8: [2, 3], 9: [3, 6], 10: [4, 9], 16: [4, 8],
};
const VOLUME_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93];
const AGAIN = 'Export the mesh again.';
const COARSER = 'Make a coarser mesh.';

/** Reads a text word by word, and knows the line. */
class Words {
  line = 1;
  private at = 0;
  private readonly word = /"[^"\n]*"|\S+/g;

  constructor(private readonly text: string) {}

  next(): string | undefined {
    const match = this.word.exec(this.text);
    if (!match) this.word.lastIndex = this.text.length;
    for (; match && this.at < match.index; this.at++) {
      if (this.text.charCodeAt(this.at) === 10) this.line++;
    }
    return match?.[0];
  }

  fail(message: string): never {
    throw new FileFormatError(message, this.line);
  }

  take(what: string): string {
    return this.next() ?? this.fail(`The file is cut off before ${what}. ${AGAIN}`);
  }

  number(what: string, valid: (value: number) => boolean = Number.isFinite): number {
    const word = this.take(what);
    const value = parseNumber(word);
    return valid(value) ? value : this.fail(`Expected ${what}, but found ${quote(word)}. ${AGAIN}`);
  }

  integer(what: string): number {
    return this.number(what, Number.isInteger);
  }

  count(what: string): number {
    return this.number(`the number of ${what}`, (value) => Number.isInteger(value) && value >= 0);
  }

  /** A count, and then that many tags. */
  list(what: string): number[] {
    const tags: number[] = [];
    for (let left = this.count(what); left > 0; left--) tags.push(this.integer('a tag'));
    return tags;
  }

  skip(count: number): void {
    for (let i = 0; i < count; i++) this.number('a number');
  }
}

class MeshParser {
  readonly mesh: Mesh = {
    x: [],
    y: [],
    z: [],
    lines: [],
    cells: [],
    names: new Map(),
    periodic: false,
  };
  private version: number | undefined;
  private readonly nodeIndex = new Map<number, number>();
  /** Physical tags by `dimension:entity`. */
  private readonly entities = new Map<string, number[]>();

  constructor(private readonly words: Words) {}

  section(name: string): void {
    const { words } = this;
    const end = `$End${name.slice(1)}`;
    if (!name.startsWith('$') || (!this.version && !['$MeshFormat', '$Comments'].includes(name))) {
      words.fail(
        `Expected ${this.version ? 'a section' : '$MeshFormat'}, but found ${quote(name)}. ` +
          'Export the mesh from Gmsh as .msh, version 4.1 or 2.2, ASCII.',
      );
    }
    if (name === '$MeshFormat') this.format();
    else if (name === '$PhysicalNames') this.names();
    else if (name === '$Entities') this.geometry();
    else if (name === '$Nodes') this.nodes();
    else if (name === '$Elements') this.elements();
    else if (name === '$PartitionedEntities' || name === '$ParametricNodes') {
      words.fail(`${name} is not supported. Save the mesh without partitions or parameters.`);
    } else {
      // The format asks readers to pass over the sections that they do not know.
      for (let word = ''; word !== end; word = words.take(end)) {
        this.mesh.periodic ||= name === '$Periodic' && word !== '' && word !== '0';
      }
      return;
    }
    const word = words.take(end);
    if (word !== end) {
      words.fail(`Expected ${end}, but found ${quote(word)}: a count is wrong. ${AGAIN}`);
    }
  }

  private format(): void {
    this.version = this.words.number('the version');
    if (![2, 2.1, 2.2, 4.1].includes(this.version)) {
      this.words.fail(`The mesh has version ${this.version}. Save it with -format msh41 or msh22.`);
    }
    this.words.number('file type 0 (ASCII)', (type) => type === 0);
    this.words.skip(1);
  }

  private names(): void {
    const { words } = this;
    for (let left = words.count('names'); left > 0; left--) {
      const key = `${words.integer('a dimension')}:${words.integer('a physical tag')}`;
      this.mesh.names.set(key, words.take('a name').replace(/^"|"$/g, ''));
    }
  }

  private geometry(): void {
    const { words } = this;
    ['points', 'curves', 'surfaces', 'volumes']
      .map((what) => words.count(what))
      .forEach((count, dimension) => {
        for (let i = 0; i < count; i++) {
          const tag = words.integer('an entity tag');
          words.skip(dimension === 0 ? 3 : 6);
          // A negative tag only reverses the entity in its group.
          this.entities.set(`${dimension}:${tag}`, words.list('physical tags').map(Math.abs));
          if (dimension > 0) words.list('bounding entities');
        }
      });
  }

  /** Reads the head of a section, and calls `block` with the size of each of its blocks. */
  private blocks(unit: 'points' | 'elements', block: (size: number, head: number[]) => void): void {
    const { words } = this;
    const blocks = this.version === 4.1 ? words.count('blocks') : undefined;
    const total = words.count(unit);
    checkLimit(unit, total, COARSER, words.line);
    if (blocks === undefined) return block(total, []);
    words.skip(2);
    let seen = 0;
    for (let i = 0; i < blocks && seen <= total; i++) {
      const head = ['a dimension', 'an entity tag', 'a type'].map((what) => words.integer(what));
      const size = words.count(unit);
      seen += size;
      if (seen <= total) block(size, head);
    }
    if (seen !== total) words.fail(`The blocks do not hold the ${total} ${unit} stated. ${AGAIN}`);
  }

  private nodes(): void {
    const { words, mesh, nodeIndex } = this;
    const readTag = (): void => {
      const tag = words.integer('a node tag');
      if (nodeIndex.has(tag)) words.fail(`Node ${tag} is defined twice. ${AGAIN}`);
      nodeIndex.set(tag, nodeIndex.size);
      checkLimit('points', nodeIndex.size, COARSER, words.line);
    };
    this.blocks('points', (size, [dimension, , parametric]) => {
      for (let i = 0; this.version === 4.1 && i < size; i++) readTag();
      for (let i = 0; i < size; i++) {
        if (this.version !== 4.1) readTag();
        for (const axis of [mesh.x, mesh.y, mesh.z]) axis.push(words.number('a coordinate'));
        if (parametric) words.skip(dimension);
      }
    });
  }

  private elements(): void {
    const { words } = this;
    this.blocks('elements', (size, [dimension, entity, type]) => {
      const groups = this.entities.get(`${dimension}:${entity}`) ?? [];
      for (let i = 0; i < size; i++) {
        words.integer('an element tag');
        if (this.version === 4.1) this.element(type, groups);
        else {
          // Of an element's tags the first is its physical group, and 0 means none.
          const ownType = words.integer('an element type');
          this.element(ownType, words.list('tags').slice(0, 1).filter(Boolean).map(Math.abs));
        }
      }
    });
  }

  private element(type: number, groups: readonly number[]): void {
    const { words, mesh } = this;
    if (VOLUME_TYPES.includes(type)) {
      words.fail(`The mesh is 3-D (element type ${type}). Mesh a plane surface with gmsh -2.`);
    }
    const [corners, size] =
      ELEMENTS[type] ??
      words.fail(`Element type ${type} is not supported. Mesh with -order 1 or 2.`);
    const nodes: number[] = [];
    for (let i = 0; i < size; i++) {
      const tag = words.integer('a node tag');
      nodes.push(this.nodeIndex.get(tag) ?? words.fail(`Node ${tag} is not in $Nodes. ${AGAIN}`));
    }
    if (corners > 1) (corners === 2 ? mesh.lines : mesh.cells).push({ nodes, corners, groups });
    checkLimit('elements', mesh.lines.length + mesh.cells.length, COARSER, words.line);
  }
}

export function parseMsh(text: string): Mesh {
  const words = new Words(text);
  const parser = new MeshParser(words);
  for (let name = words.next(); name !== undefined; name = words.next()) parser.section(name);
  if (parser.mesh.cells.length === 0) {
    words.fail(
      'The mesh has no triangles or quadrilaterals. Mesh with gmsh -2, and add a Physical ' +
        'Surface: once there is any physical group, Gmsh saves nothing outside the groups.',
    );
  }
  return parser.mesh;
}
