// The tensors move the material by the gradient [θ] + ½[θ]², where a rotation θ truly gives exp[θ] − I. The rest, N, is
// integrated over a few regions of the mesh into a displacement, which is linear in N.

import type { Vector3 } from '../../base/geometry';
import { add, scale, subtract, TENSOR_PAIRS } from '../../base/vector';
import type { Assembly } from '../../fe/assembly';
import { meshRegions, type Regions } from '../../fe/regions';
import { mean, positionOf } from '../../fe/vectors';
import { matrixProduct, solveGram, tabulate } from '../../linalg/small-matrix';
import type { ReductionBasis } from '../reduced-part';
import type { Superelement } from '../superelement';
import { elementMotions } from './element-motions';
import { turnOf, type FramedElement } from './element-turns';
import { ROTATION_FEATURES, type NonlinearTerms } from './terms';

/** The correction, itself small, errs by the square of a region's share of a wave: under 1% along a beam. */
const MOST_REGIONS = 24;

interface RegionMeans {
  centres: Vector3[];
  /** Three rows for each region, on the amplitudes of the soft shapes. */
  turns: Float64Array;
}

function regionMeans(
  { mesh }: Assembly,
  { count, ofElement }: Regions,
  elements: FramedElement[],
  shapes: ReductionBasis,
): RegionMeans {
  const length = 3 * shapes.size;
  const totals = new Float64Array(count);
  for (const { element, weight } of elements) totals[ofElement[element]] += weight;
  const means = { centres: Array.from(totals, (): Vector3 => [0, 0, 0]), turns: new Float64Array(count * length) };
  for (const framed of elements) {
    const region = ofElement[framed.element];
    const share = framed.weight / totals[region];
    const centre = mean(framed.nodes.map((node) => positionOf(mesh.coordinates, node)));
    means.centres[region] = add(means.centres[region], scale(centre, share));
    turnOf(framed, elementMotions(shapes, framed)).forEach(
      (turn, at) => (means.turns[region * length + at] += share * turn),
    );
  }
  return means;
}

/**
 * One component of the displacement of each centre, for a unit of each of its gradients in each region. It meets the
 * trapezoidal rule between neighbours as nearly as it can, and the first centre stays.
 */
function centreMotions({ count, neighbours }: Regions, centres: Vector3[]): Float64Array {
  const width = 3 * count;
  const [laplacian, gaps] = [new Float64Array(count * count), new Float64Array(count * width)];
  laplacian[0] = 1;
  for (const [own, other] of neighbours) {
    laplacian[own * (count + 1)]++;
    laplacian[own * count + other]--;
    subtract(centres[own], centres[other]).forEach((step, b) => {
      for (const region of [own, other]) gaps[own * width + 3 * region + b] += step / 2;
    });
  }
  return solveGram(laplacian, gaps, count);
}

/** Sums of weighted displacements of nodes, as rows on the gradients: by component, then region, then direction. */
class GradientRows {
  private readonly onCentres: Float64Array;
  private readonly onGradients: Float64Array;

  constructor(
    private readonly rowCount: number,
    private readonly coordinates: Float64Array,
    private readonly regions: Regions,
    private readonly centres: Vector3[],
  ) {
    this.onCentres = new Float64Array(3 * rowCount * regions.count);
    this.onGradients = new Float64Array(9 * rowCount * regions.count);
  }

  add(row: number, node: number, component: number, weight: number): void {
    const region = this.regions.ofNode[node];
    const at = (3 * row + component) * this.regions.count + region;
    this.onCentres[at] += weight;
    for (let b = 0; b < 3; b++)
      this.onGradients[3 * at + b] += weight * (this.coordinates[3 * node + b] - this.centres[region][b]);
  }

  /** The rows on the features, with N = [v] + Q − I trace Q. */
  onFeatures(): Float64Array {
    const { count } = this.regions;
    const motions = centreMotions(this.regions, this.centres);
    const rows = matrixProduct(this.onCentres, motions, 3 * this.rowCount, count, 3 * count);
    this.onGradients.forEach((value, at) => (rows[at] += value));
    return tabulate(this.rowCount, ROTATION_FEATURES * count, (row, column) => {
      const [region, k] = [Math.floor(column / ROTATION_FEATURES), column % ROTATION_FEATURES];
      const on = (a: number, b: number): number => rows[3 * ((3 * row + (a % 3)) * count + region) + (b % 3)];
      if (k < 3) return on(k + 2, k + 1) - on(k + 1, k + 2);
      const [i, j] = TENSOR_PAIRS[k - 3];
      return i === j ? -on(i + 1, i + 1) - on(i + 2, i + 2) : on(i, j) + on(j, i);
    });
  }
}

/** Replaces the momenta in the modes' rows by the amplitudes that have them, given how the interface moves. */
function fitModes(shifts: Float64Array, { size, modeCount, mass }: Superelement): Float64Array {
  const [first, width] = [size - modeCount, shifts.length / size];
  const block = (from: number, columns: number): Float64Array =>
    tabulate(modeCount, columns, (i, j) => mass[(first + i) * size + from + j]);
  const carried = matrixProduct(block(0, first), shifts, modeCount, first, width);
  const momenta = carried.map((value, at) => shifts[first * width + at] - value);
  shifts.set(solveGram(block(first, modeCount), momenta, modeCount), first * width);
  return shifts;
}

/** `momenta` is the mesh's mass matrix times the basis of `part`, by equation. */
export function rotationTerms(
  assembly: Assembly,
  elements: FramedElement[],
  shapes: ReductionBasis,
  part: Superelement,
  { interfaceNodes, momenta }: { interfaceNodes: number[]; momenta: Float64Array },
): Pick<NonlinearTerms, 'regionTurns' | 'shifts'> {
  const { mesh, equationDofs } = assembly;
  const { size, modeCount } = part;
  const seeds = elements.map(({ element }) => element);
  const regions = meshRegions(mesh, seeds, MOST_REGIONS);
  const means = regionMeans(assembly, regions, elements, shapes);
  const rows = new GradientRows(size, mesh.coordinates, regions, means.centres);
  interfaceNodes.forEach((node, point) => [0, 1, 2].forEach((k) => rows.add(6 * point + k, node, k, 1)));
  equationDofs.forEach((dof, equation) => {
    if (dof % 6 >= 3) return;
    for (let mode = size - modeCount; mode < size; mode++)
      rows.add(mode, Math.floor(dof / 6), dof % 6, momenta[equation * size + mode]);
  });
  return { regionTurns: means.turns, shifts: fitModes(rows.onFeatures(), part) };
}
