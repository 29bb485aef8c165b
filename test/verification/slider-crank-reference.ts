// Wevers' slider-crank by d'Alembert's principle on a few sines. It shares nothing with the engine.

import { Matrix, solve } from 'ml-matrix';
import { rungeKutta } from '../mechanism/support';

export const [CRANK, ROD, RADIUS, RATE, SLIDER] = [0.15, 0.3, 0.003, 150, 0.03338];
export const material = { youngsModulus: 2e11, poissonsRatio: 0.25, shearModulus: 8e10, density: 7870 };
export const [AREA, INERTIA] = [Math.PI * RADIUS ** 2, (Math.PI * RADIUS ** 4) / 4];

const SLICES = 40;
const WAVES = [1, 2, 3, 4].map((n) => (n * Math.PI) / ROD);
const SINES = Array.from({ length: SLICES + 1 }, (_, k) => WAVES.map((wave) => Math.sin((wave * k * ROD) / SLICES)));
const MASSES = SINES.flatMap((_, k) => {
  const mass = ((k % SLICES ? 1 : 0.5) * material.density * AREA * ROD) / SLICES + (k === SLICES ? SLIDER : 0);
  return [mass, mass];
});

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/**
 * x and y of the points of a rod that does not stretch. In a linear body whose chord has the slope c, the rod shortens
 * at the rate c w′ − c²/2. The true w′²/2 is that of as many bodies as slices.
 */
function positions(amplitudes, time, bodies) {
  const [slice, perBody] = [ROD / SLICES, SLICES / bodies];
  const across = SINES.map((sines) => dot(sines, amplitudes));
  const along = [0];
  for (let k = 0; k < SLICES; k++) {
    const first = k - (k % perBody);
    const chord = (across[first + perBody] - across[first]) / (perBody * slice);
    along.push(along[k] + slice * (1 + chord ** 2 / 2) - chord * (across[k + 1] - across[k]));
  }
  const [x, y] = [CRANK * Math.cos(RATE * time), CRANK * Math.sin(RATE * time)];
  const sine = -y / along[SLICES];
  const cosine = Math.sqrt(1 - sine ** 2);
  const points = [];
  along.forEach((u, k) => points.push(x + cosine * u - sine * across[k], y + sine * u + cosine * across[k]));
  return points;
}

function accelerations(amplitudes, rates, time, bodies) {
  const [shift, delay] = [1e-8, 2e-6];
  const now = positions(amplitudes, time, bodies);
  const [before, after] = [-delay, delay].map((by) =>
    positions(
      amplitudes.map((value, n) => value + by * rates[n]),
      time + by,
      bodies,
    ),
  );
  const coasting = now.map((value, i) => (MASSES[i] * (before[i] - 2 * value + after[i])) / delay ** 2);
  const shapes = amplitudes.map((value, n) =>
    positions(amplitudes.with(n, value + shift), time, bodies).map((moved, i) => (moved - now[i]) / shift),
  );
  const momenta = shapes.map((shape) => shape.map((value, i) => MASSES[i] * value));
  const forces = WAVES.map(
    (wave, n) => -dot(shapes[n], coasting) - ((material.youngsModulus * INERTIA * ROD) / 2) * wave ** 4 * amplitudes[n],
  );
  const mass = new Matrix(shapes.map((shape) => momenta.map((momentum) => dot(shape, momentum))));
  return solve(mass, Matrix.columnVector(forces)).to1DArray();
}

/** The midpoint's offset over the rod's length through one turn, for a rod of `bodies` linear bodies or a true one. */
export function referenceOffsets(steps, bodies = SLICES) {
  const step = (2 * Math.PI) / RATE / steps;
  let state = [...WAVES, ...WAVES].fill(0);
  const offsets = [0];
  for (let done = 0; done < steps; done++) {
    const rates = (y, time) => {
      const [amplitudes, speeds] = [y.slice(0, WAVES.length), y.slice(WAVES.length)];
      return [...speeds, ...accelerations(amplitudes, speeds, done * step + time, bodies)];
    };
    state = rungeKutta(rates, state, step, 1);
    offsets.push(dot(SINES[SLICES / 2], state) / ROD);
  }
  return offsets;
}
