// Parses Gmsh's formats 2.2 and 4.1, ASCII or binary, into nodes and elements.
import { quote } from '../../error.js';
import { accept, decodeText, startOf, type FileContent } from '../decode.js';
import { checkLimit } from '../limits.js';
import { AGAIN, BinarySource, TextSource, type Source, type Stored } from './source.js';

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
const COARSER = 'Make a coarser mesh.';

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

  constructor(private readonly source: Source) {}

  /** How the tags of nodes and elements are stored. */
  private get tag(): Stored {
    return this.version === 4.1 ? 'size_t' : 'int';
  }

  section(name: string): void {
    const { source } = this;
    const end = `$End${name.slice(1)}`;
    if (!name.startsWith('$') || (!this.version && !['$MeshFormat', '$Comments'].includes(name))) {
      source.fail(
        `Expected ${this.version ? 'a section' : '$MeshFormat'}, but found ${quote(name)}. ` +
          'Export the mesh from Gmsh as .msh, version 4.1 or 2.2.',
      );
    }
    if (name === '$MeshFormat') this.format();
    else if (name === '$PhysicalNames') this.names();
    else if (name === '$Entities') this.geometry();
    else if (name === '$Nodes') this.nodes();
    else if (name === '$Elements') this.elements();
    else if (name === '$PartitionedEntities' || name === '$ParametricNodes') {
      source.fail(`${name} is not supported. Save the mesh without partitions or parameters.`);
    } else {
      // The format asks readers to pass over the sections that they do not know.
      if (source.skipSection(end) && name === '$Periodic') this.mesh.periodic = true;
      return;
    }
    const word = source.take(end);
    if (word !== end) {
      source.fail(`Expected ${end}, but found ${quote(word)}: a count is wrong. ${AGAIN}`);
    }
  }

  private format(): void {
    const { source } = this;
    this.version = source.number('the version', 'text', Number.isFinite);
    if (![2, 2.1, 2.2, 4.1].includes(this.version)) {
      source.fail(`The mesh has version ${this.version}. Save it with -format msh41 or msh22.`);
    }
    source.readEncoding();
  }

  private tags(count: number): number[] {
    const tags: number[] = [];
    while (tags.length < count) tags.push(this.source.number('a tag', 'int'));
    return tags;
  }

  private skip(count: number, stored: Stored): void {
    for (let i = 0; i < count; i++) this.source.number('a number', stored, (x) => !Number.isNaN(x));
  }

  private names(): void {
    const { source } = this;
    for (let left = source.count('names', 'text'); left > 0; left--) {
      const key = ['a dimension', 'a physical tag'].map((what) => source.number(what, 'text'));
      this.mesh.names.set(key.join(':'), source.take('a name').replace(/^"|"$/g, ''));
    }
  }

  private geometry(): void {
    const { source } = this;
    ['points', 'curves', 'surfaces', 'volumes']
      .map((what) => source.count(what, 'size_t'))
      .forEach((count, dimension) => {
        for (let i = 0; i < count; i++) {
          const tag = source.number('an entity tag', 'int');
          this.skip(dimension === 0 ? 3 : 6, 'double');
          // A negative tag only reverses the entity in its group.
          const groups = this.tags(source.count('physical tags', 'size_t')).map(Math.abs);
          this.entities.set(`${dimension}:${tag}`, groups);
          if (dimension > 0) this.tags(source.count('bounding entities', 'size_t'));
        }
      });
  }

  /** Reads the head of a section, and calls `block` with the size of each of its blocks. */
  private blocks(unit: 'points' | 'elements', block: (size: number, head: number[]) => void): void {
    const { source } = this;
    const blocks = this.version === 4.1 ? source.count('blocks', 'size_t') : undefined;
    const total = source.count(unit, blocks === undefined ? 'text' : 'size_t');
    checkLimit(unit, total, COARSER, source.line);
    if (blocks === undefined) return block(total, []);
    this.skip(2, 'size_t');
    let seen = 0;
    for (let i = 0; i < blocks && seen <= total; i++) {
      const head = ['a dimension', 'an entity tag', 'a type'].map((what) =>
        source.number(what, 'int'),
      );
      const size = source.count(unit, 'size_t');
      seen += size;
      if (seen <= total) block(size, head);
    }
    if (seen !== total) source.fail(`The blocks do not hold the ${total} ${unit} stated. ${AGAIN}`);
  }

  private nodes(): void {
    const { source, mesh, nodeIndex } = this;
    const readTag = (): void => {
      const tag = source.number('a node tag', this.tag);
      if (nodeIndex.has(tag)) source.fail(`Node ${tag} is defined twice. ${AGAIN}`);
      nodeIndex.set(tag, nodeIndex.size);
      checkLimit('points', nodeIndex.size, COARSER, source.line);
    };
    this.blocks('points', (size, [dimension, , parametric]) => {
      for (let i = 0; this.version === 4.1 && i < size; i++) readTag();
      for (let i = 0; i < size; i++) {
        if (this.version !== 4.1) readTag();
        for (const axis of [mesh.x, mesh.y, mesh.z])
          axis.push(source.number('a coordinate', 'double'));
        if (parametric) this.skip(dimension, 'double');
      }
    });
  }

  private elements(): void {
    this.blocks('elements', (size, [dimension, entity, type]) => {
      if (this.version !== 4.1) return this.taggedElements(size);
      const groups = this.entities.get(`${dimension}:${entity}`) ?? [];
      for (let i = 0; i < size; i++) {
        this.source.number('an element tag', this.tag);
        this.element(type, groups);
      }
    });
  }

  /** In version 2 each element has its type and its number of tags; in binary, each run of them has. */
  private taggedElements(total: number): void {
    const { source } = this;
    let [type, run, tagCount] = [0, 0, 0];
    for (let i = 0; i < total; i++, run--) {
      if (!source.binary) source.number('an element tag', 'int');
      if (run === 0) {
        type = source.number('an element type', 'int');
        run = source.binary ? source.number('a run of elements', 'int', (size) => size > 0) : 1;
        tagCount = source.count('tags', 'int');
      }
      if (source.binary) source.number('an element tag', 'int');
      // Of an element's tags the first is its physical group, and 0 means none.
      this.element(type, this.tags(tagCount).slice(0, 1).filter(Boolean).map(Math.abs));
    }
  }

  private element(type: number, groups: readonly number[]): void {
    const { source, mesh } = this;
    if (VOLUME_TYPES.includes(type)) {
      source.fail(`The mesh is 3-D (element type ${type}). Mesh a plane surface with gmsh -2.`);
    }
    const [corners, size] =
      ELEMENTS[type] ??
      source.fail(`Element type ${type} is not supported. Mesh with -order 1 or 2.`);
    const nodes: number[] = [];
    for (let i = 0; i < size; i++) {
      const tag = source.number('a node tag', this.tag);
      nodes.push(this.nodeIndex.get(tag) ?? source.fail(`Node ${tag} is not in $Nodes. ${AGAIN}`));
    }
    if (corners > 1) (corners === 2 ? mesh.lines : mesh.cells).push({ nodes, corners, groups });
    checkLimit('elements', mesh.lines.length + mesh.cells.length, COARSER, source.line);
  }
}

function sourceOf(content: FileContent): Source {
  const accepted = accept(content, 'gmsh');
  const isBinary =
    typeof accepted !== 'string' && /\$MeshFormat\s+\S+\s+1\s/.test(startOf(accepted));
  return isBinary ? new BinarySource(accepted) : new TextSource(decodeText(accepted, 'gmsh'));
}

export function parseMsh(content: FileContent): Mesh {
  const source = sourceOf(content);
  const parser = new MeshParser(source);
  for (let name = source.next(); name !== undefined; name = source.next()) parser.section(name);
  if (parser.mesh.cells.length === 0) {
    source.fail(
      'The mesh has no triangles or quadrilaterals. Mesh with gmsh -2, and add a Physical ' +
        'Surface: once there is any physical group, Gmsh saves nothing outside the groups.',
    );
  }
  return parser.mesh;
}
