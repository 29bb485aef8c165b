import { BAND_COLOURS, BAND_COUNT } from '../../../solver/post/colour-scale';

/** Tables of any length are float textures of this width, read texel by texel. */
export const TABLE_WIDTH = 2048;

const VERTEX_HEAD = `
precision highp float;
precision highp int;
uniform mat4 view;
uniform mat4 viewProjection;

vec4 entry(highp sampler2D table, int index) {
  return texelFetch(table, ivec2(index % ${TABLE_WIDTH}, index / ${TABLE_WIDTH}), 0);
}

vec3 turn(vec4 q, vec3 v) {
  return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}
`;

/** Lights that move with the camera: a key from the upper left, a fill from the lower right, and the sky. */
const LIGHTING = `
precision highp float;

vec3 lit(vec3 colour, vec3 normal) {
  float key = max(dot(normal, vec3(-0.36, 0.56, 0.75)), 0.0);
  float fill = max(dot(normal, vec3(0.78, -0.22, 0.58)), 0.0);
  float gloss = pow(max(dot(normal, vec3(-0.19, 0.3, 0.935)), 0.0), 36.0);
  return colour * (0.47 + 0.16 * normal.y + 0.52 * key + 0.17 * fill) + 0.13 * gloss;
}
`;

/**
 * A vertex of a part is at origin + R·(X + basis·coordinates). `superpose` sums any table of modes laid out by
 * `packModes`, whatever its number of components. With negative `groups`, `coordinates` holds each vertex's displacement.
 */
const DEFORMATION = `
attribute vec3 position;
attribute float vertex;
uniform vec3 origin;
uniform vec4 rotation;
uniform int groups;
uniform highp sampler2D basis;
uniform highp sampler2D coordinates;

float superpose(highp sampler2D modes, int components, int component) {
  int first = (int(vertex) * components + component) * groups;
  float sum = 0.0;
  for (int group = 0; group < groups; group++) sum += dot(entry(modes, first + group), entry(coordinates, group));
  return sum;
}

vec3 deformed() {
  if (groups < 0) return position + entry(coordinates, int(vertex)).xyz;
  return position + vec3(superpose(basis, 3, 0), superpose(basis, 3, 1), superpose(basis, 3, 2));
}
`;

/** `vContour` is the place on the colour scale, and 1 if there is one. */
const CONTOUR_VERTEX = `
uniform highp sampler2D contour;
uniform int isColoured;
varying vec2 vContour;

void passContour() {
  float place = isColoured == 1 ? entry(contour, int(vertex) / 4)[int(vertex) % 4] : -1.0;
  vContour = vec2(place, step(0.0, place));
}
`;

const BANDS = BAND_COLOURS.map((rgb) => `vec3(${rgb.map((value) => (value / 255).toFixed(3)).join(', ')})`);
const CONTOUR_FRAGMENT = `
varying vec2 vContour;
const vec3 bands[${BAND_COUNT}] = vec3[${BAND_COUNT}](${BANDS.join(', ')});

bool hasContour() {
  return vContour.y > 0.999;
}

vec3 band() {
  return bands[clamp(int(vContour.x * ${BAND_COUNT}.0), 0, ${BAND_COUNT - 1})];
}
`;

export interface Program {
  vertexSource: string;
  fragmentSource: string;
  attributes: string[];
  uniforms: string[];
  samplers: string[];
}

const PART_UNIFORMS = ['origin', 'rotation', 'groups', 'colour', 'isColoured'];

/** The smooth normal follows the deformation by the change in its facet's normal, so it needs no table of its own. */
export const SURFACE: Program = {
  vertexSource: `${VERTEX_HEAD}${DEFORMATION}${CONTOUR_VERTEX}
attribute vec3 normal;
varying vec3 vNormal;
varying vec3 vRest;
varying vec3 vDeformed;

vec3 seen(vec3 local) {
  return (view * vec4(turn(rotation, local), 0.0)).xyz;
}

void main() {
  passContour();
  vec3 local = deformed();
  vNormal = seen(normal);
  vRest = seen(position);
  vDeformed = seen(local);
  gl_Position = viewProjection * vec4(origin + turn(rotation, local), 1.0);
}`,
  fragmentSource: `${LIGHTING}${CONTOUR_FRAGMENT}
uniform vec4 colour;
varying vec3 vNormal;
varying vec3 vRest;
varying vec3 vDeformed;

vec3 facet(vec3 point) {
  return normalize(cross(normalize(dFdx(point)), normalize(dFdy(point))));
}

void main() {
  vec3 rest = facet(vRest);
  vec3 facing = normalize(dot(vNormal, rest) < 0.0 ? -vNormal : vNormal);
  vec3 own = hasContour() ? band() : colour.rgb;
  vec3 shaded = lit(own, normalize(facing + facet(vDeformed) - rest));
  // A contour is lit only lightly, so that its colours match the legend.
  gl_FragColor = vec4(hasContour() ? mix(own, shaded, 0.4) : shaded, colour.a);
}`,
  attributes: ['position', 'normal', 'vertex'],
  uniforms: PART_UNIFORMS,
  samplers: ['basis', 'coordinates', 'contour'],
};

const FLAT_FRAGMENT = `
precision highp float;
uniform vec4 colour;
${CONTOUR_FRAGMENT}
void main() {
  gl_FragColor = hasContour() ? vec4(band(), colour.a) : colour;
}`;

export const SURFACE_LINES: Program = {
  vertexSource: `${VERTEX_HEAD}${DEFORMATION}${CONTOUR_VERTEX}
void main() {
  passContour();
  gl_Position = viewProjection * vec4(origin + turn(rotation, deformed()), 1.0);
}`,
  fragmentSource: FLAT_FRAGMENT,
  attributes: ['position', 'vertex'],
  uniforms: PART_UNIFORMS,
  samplers: ['basis', 'coordinates', 'contour'],
};

/** Each vertex names a slot of four texels: origin and size, rotation, length, colour. */
export const PIECES: Program = {
  vertexSource: `${VERTEX_HEAD}
attribute vec3 position;
attribute vec3 normal;
attribute vec2 slot;
uniform highp sampler2D slots;
varying vec3 vNormal;
varying vec3 vColour;

void main() {
  int first = 4 * int(slot.x);
  vec4 origin = entry(slots, first);
  vec4 rotation = entry(slots, first + 1);
  vec3 local = origin.w * position + vec3(0.0, 0.0, slot.y * entry(slots, first + 2).x);
  vNormal = (view * vec4(turn(rotation, normal), 0.0)).xyz;
  vColour = entry(slots, first + 3).rgb;
  gl_Position = viewProjection * vec4(origin.xyz + turn(rotation, local), 1.0);
}`,
  fragmentSource: `${LIGHTING}
uniform float opacity;
varying vec3 vNormal;
varying vec3 vColour;

void main() {
  gl_FragColor = vec4(lit(vColour, normalize(vNormal)), opacity);
}`,
  attributes: ['position', 'normal', 'slot'],
  uniforms: ['opacity'],
  samplers: ['slots'],
};

/** Lines in global coordinates, with an opacity at each end. */
export const LINES: Program = {
  vertexSource: `${VERTEX_HEAD}
attribute vec3 position;
attribute float strength;
varying float vStrength;

void main() {
  vStrength = strength;
  gl_Position = viewProjection * vec4(position, 1.0);
}`,
  fragmentSource: `
precision highp float;
uniform vec4 colour;
varying float vStrength;

void main() {
  gl_FragColor = vec4(colour.rgb, colour.a * vStrength);
}`,
  attributes: ['position', 'strength'],
  uniforms: ['colour'],
  samplers: [],
};
