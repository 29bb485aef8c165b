import {
  Atom,
  Axis3d,
  Box,
  ChartLine,
  Cog,
  createLucideIcon,
  Flame,
  Gauge,
  Grid3x3,
  MoveDownRight,
  Repeat,
  SquareFunction,
  SquareSquare,
  Variable,
  Workflow,
} from '@lucide/vue';
import type { Component } from 'vue';
import type { Collection } from '../../solver/model/fields';

export function drawn(name: string, d: string): Component {
  return createLucideIcon(name, [['path', { d, key: name }]]);
}

export const COLLECTION_ICONS: Record<Collection, Component> = {
  parameters: Variable,
  materials: Atom,
  sections: SquareSquare,
  triads: Axis3d,
  parts: Box,
  beams: drawn('beam', 'M5 4h14v3h-5v10h5v3H5v-3h5V7H5z'),
  joints: drawn('joint', 'M8 9a4 4 0 1 0 8 0a4 4 0 1 0-8 0M12 9h.01M9.5 12.2 3 21M15.5 11 22 15'),
  transmissions: Cog,
  springs: drawn('spring', 'M1 12h3l2-6 3 12 3-12 3 12 3-12 2 6h3'),
  dampers: drawn('damper', 'M2 12h4M18 6H6v12h12M13 9v6M13 12h9'),
  loads: MoveDownRight,
  sensors: Gauge,
  functions: SquareFunction,
  blocks: Workflow,
  gauges: drawn(
    'strain-gauge',
    'M5 21V6a1.75 1.75 0 0 1 3.5 0v8a1.75 1.75 0 0 0 3.5 0V6a1.75 1.75 0 0 1 3.5 0v8a1.75 1.75 0 0 0 3.5 0V3',
  ),
  fatigueChecks: Flame,
  dutyCycles: Repeat,
  graphs: ChartLine,
  studies: Grid3x3,
};
