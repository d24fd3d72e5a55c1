// Puts boxes in columns, so that every arrow goes rightward and through no box.
//
// The store holds no closure, and a closure only what is older than itself, so there is no cycle.
// An arrow that passes over a column is given a lane there, between the boxes.

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  width: number;
  height: number;
  /** A wide box that no arrow leaves, which is best after all the others. */
  isWide: boolean;
}

export interface Link {
  from: Box;
  to: Box;
  /** Where it leaves, from the corner of its box. */
  start: Point;
  /** How far below the top of the other box it comes to that one's left side. */
  entry: number;
}

/** In pixels. */
export interface Spacing {
  /** The gutters share what the columns leave of the `room`, within these two widths. */
  gutters: [number, number];
  room: number;
  betweenBoxes: number;
  betweenLanes: number;
}

export interface Layout {
  corners: Map<Box, Point>;
  /** Each link's corners. It is level inside a column, and bends only in a gutter. */
  routes: Map<Link, Point[]>;
  gutter: number;
  width: number;
  height: number;
}

/** A box or a lane, which wants its top at some height. */
interface Tenant {
  wish: number;
  /** The height by which tenants are put in order. */
  rank: number;
  height: number;
  gap: number;
  settle(top: number): void;
}

export function layOut(root: Box, links: Link[], spacing: Spacing): Layout {
  const columns = columnsOf(root, links);
  const gutter = gutterBetween(columns, spacing);
  const layout: Layout = { corners: new Map(), routes: new Map(), gutter, width: 0, height: 0 };
  let open: Link[] = [];
  for (const boxes of columns) {
    const left = layout.width === 0 ? 0 : layout.width + gutter;
    const right = left + widthOf(boxes);
    const heightOf = (link: Link) => layout.routes.get(link)?.at(-1)?.y ?? 0;

    const boxTenant = (box: Box): Tenant => {
      const arriving = open.filter((link) => link.to === box);
      // A variable stays by its name, but a vector is handed down the calls, and follows them.
      const guide = arriving[box.isWide ? Math.floor((arriving.length - 1) / 2) : 0];
      return {
        wish: guide ? heightOf(guide) - guide.entry : 0,
        rank: Math.min(...arriving.map(heightOf)),
        height: box.height,
        gap: spacing.betweenBoxes,
        settle(top) {
          layout.corners.set(box, { x: left, y: top });
          for (const link of arriving)
            layout.routes.get(link)?.push({ x: left, y: top + link.entry });
          for (const link of links.filter(({ from }) => from === box)) {
            const y = top + link.start.y;
            layout.routes.set(link, [
              { x: left + link.start.x, y },
              { x: right, y },
            ]);
          }
        },
      };
    };
    const laneTenant = (link: Link): Tenant => ({
      wish: heightOf(link),
      rank: heightOf(link),
      height: 0,
      gap: spacing.betweenLanes,
      settle: (y) => layout.routes.get(link)?.push({ x: left, y }, { x: right, y }),
    });

    const passing = open.filter((link) => !boxes.includes(link.to));
    const bottom = stack([...boxes.map(boxTenant), ...passing.map(laneTenant)]);
    open = [...passing, ...links.filter((link) => boxes.includes(link.from))];
    open.sort((a, b) => heightOf(a) - heightOf(b));
    layout.width = right;
    layout.height = Math.max(layout.height, bottom);
  }
  return layout;
}

function widthOf(column: Box[]): number {
  return Math.max(...column.map((box) => box.width));
}

function gutterBetween(columns: Box[][], { gutters: [least, most], room }: Spacing): number {
  const spare = columns.reduce((left, column) => left - widthOf(column), room);
  return Math.min(most, Math.max(least, spare / Math.max(1, columns.length - 1)));
}

/** Gives each tenant its wish, or else the first room below that. Tells where the last one ends. */
function stack(tenants: Tenant[]): number {
  let bottom = 0;
  let above: Tenant | undefined;
  for (const tenant of tenants.toSorted((a, b) => a.rank - b.rank)) {
    const top = Math.max(tenant.wish, above ? bottom + Math.max(above.gap, tenant.gap) : 0);
    tenant.settle(top);
    bottom = top + tenant.height;
    above = tenant;
  }
  return bottom;
}

/** Each box comes after all those that point at it. */
function columnsOf(root: Box, links: Link[]): Box[][] {
  const depths = new Map([[root, 0]]);
  const depthOf = (box: Box): number => {
    const depth =
      depths.get(box) ??
      1 + Math.max(...links.filter(({ to }) => to === box).map(({ from }) => depthOf(from)));
    depths.set(box, depth);
    return depth;
  };
  const last = 1 + Math.max(0, ...links.map(({ to }) => depthOf(to)));
  const columns = Array.from({ length: last + 1 }, (): Box[] => []);
  for (const [box, depth] of depths) columns[box.isWide ? last : depth]?.push(box);
  return columns.filter((column) => column.length > 0);
}
