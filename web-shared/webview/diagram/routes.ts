// Graphviz lays two undirected edges between one pair on top of each other, so the later one is bent.
import type { Route } from '../geometry';
import type { Plan } from './plan';

const BEND = 16;

export function routesApart({ directed, edges }: Plan, routes: Map<number, Route>): (Route | undefined)[] {
  const joined = new Set<string>();
  return edges.map(({ edge: { from, to } }, index) => {
    const [route, pair] = [routes.get(index), `${Math.min(from, to)} ${Math.max(from, to)}`];
    const isSecond = joined.has(pair);
    joined.add(pair);
    return route && isSecond && !directed ? bent(route) : route;
  });
}

function bent(route: Route): Route {
  const [first, last] = [route.curve[0], route.curve.at(-1)];
  if (!first || !last) {
    return route;
  }
  const angle = Math.atan2(last.y - first.y, last.x - first.x);
  const [dx, dy] = [-BEND * Math.sin(angle), BEND * Math.cos(angle)];
  const curve = route.curve.map((point) =>
    point === first || point === last ? point : { x: point.x + dx, y: point.y + dy },
  );
  return { ...route, curve };
}
