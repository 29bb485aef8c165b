import { MATERIALS } from '../../solver/fe/materials';
import { siFactor } from '../../solver/model/dimensions';
import type { Collection } from '../../solver/model/fields';
import type { Project } from '../../solver/model/project';
import { addObject } from '../project/objects';
import { defaultObject } from './defaults';
import { collectionField, groupFor } from './schema';

/** Starts the value of an option that stands for an object not yet in the project. Nobody can type it. */
const NEW = '\uFDD0';
const FUNCTION_KINDS = ['sine', 'limitedRamp', 'step', 'polyline', 'table', 'expression'];

export interface Option {
  value: string;
  label: string;
}

export function listedMaterial(name: string): string {
  return `${NEW}materials ${name}`;
}

/** What a reference to one of these lists can have made for it. */
export function newOptions(project: Project, refersTo: readonly Collection[]): Option[] {
  if (refersTo.includes('materials')) {
    const unused = MATERIALS.filter(({ name }) => !project.materials.some((material) => material.name === name));
    return unused.map(({ name }) => ({ value: listedMaterial(name), label: name }));
  }
  if (!refersTo.includes('functions') || refersTo.includes('triads')) return [];
  return FUNCTION_KINDS.map((kind) => ({
    value: `${NEW}functions ${kind}`,
    label: `New ${groupFor(collectionField('functions'), { kind })?.title?.toLowerCase()}`,
  }));
}

function addListedMaterial(draft: Project, name: string): string {
  const material = MATERIALS.find((candidate) => candidate.name === name) ?? MATERIALS[0];
  const converted = (value: number, dimension: 'stress' | 'density'): number =>
    Number((value / siFactor(dimension, draft.units)).toPrecision(10));
  const known = draft.materials.find((candidate) => candidate.name === name);
  if (known) return known.id;
  return addObject(draft, 'materials', {
    name,
    youngsModulus: converted(material.youngsModulus, 'stress'),
    poissonsRatio: material.poissonsRatio,
    density: converted(material.density, 'density'),
  });
}

/** The id that an option stands for, adding its object to the draft if it is new. */
export function resolveOption(draft: Project, value: string): string {
  const [, collection, name] = new RegExp(`^${NEW}(\\w+) (.+)$`).exec(value) ?? [];
  if (collection === 'materials') return addListedMaterial(draft, name);
  return collection ? addObject(draft, 'functions', defaultObject('functions', name, { project: draft })) : value;
}
