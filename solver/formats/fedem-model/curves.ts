import type { Quantity } from '../../model/fields';
import type { Curve } from '../../model/graphs';
import type { Block } from './block';
import { colourOf } from './colours';
import { unless, type Context } from './context';
import { lineOrigin } from './control-lines';
import type { Database } from './database';
import { sourceId } from './engines';
import { globalFrame, orientationOf } from './frames';
import { resultOf, type Result } from './results';

type Axis = 'X' | 'Y';

const MODES = [
  'TEMPORAL_RESULT',
  'SPATIAL_RESULT',
  'RDB_RESULT',
  'COMBINED_CURVES',
  'EXTERNAL_CURVE',
  'INTERNAL_FUNCTION',
  'PREVIEW_FUNCTION',
];

/** `<"Triad",5,1,"VEC3","Velocity">`: perhaps an object's type, base id and user id, then a data type and the path. */
function savedResult(curve: Block, axis: Axis): { baseId?: number; path: string[] } {
  const items = curve.raw(`${axis}_AXIS_RESULT`).match(/"[^"]*"|-?\d+/g) ?? [];
  const ofObject = items.length > 3 && !items[1].startsWith('"');
  return {
    baseId: ofObject ? Number(items[1]) : undefined,
    path: items.slice(ofObject ? 4 : 1).map((item) => item.slice(1, -1)),
  };
}

function plottedObject(model: Database, curve: Block, axis: Axis): Block | undefined {
  const named = model.optional(curve, `${axis}_AXIS_RESULT_OBJECT`);
  const { baseId } = savedResult(curve, axis);
  if (named || !baseId) return named;
  return model.withBaseId(baseId) ?? curve.fail('plots an object that is not in the model.');
}

function objectId(context: Context, owner: Block | undefined): string | undefined {
  if (!owner || owner.kind === 'MECHANISM') return undefined;
  return sourceId(context, owner.kind === 'CONTROL_LINE' ? lineOrigin(context.model, owner) : owner);
}

function axisResult(context: Context, curve: Block, axis: Axis): Result {
  const owner = plottedObject(context.model, curve, axis);
  const { path } = savedResult(curve, axis);
  const operation = curve.string(`${axis}_AXIS_RESULT_OPER`);
  const result = resultOf(context.model, owner, path, operation);
  const lacking = (): never =>
    curve.fail(
      `plots "${[...path, operation]
        .filter((name) => name !== 'None')
        .join(', ')
        .slice(0, 200)}"${owner ? ` of ${owner.title}` : ''}, which Limber does not give.`,
    );
  // Fedem's rotation vector starts from the global axes, and Limber's from the axes as modelled.
  if (!result || (owner && result.quantity.startsWith('rotation.') && orientationOf(globalFrame(context.model, owner))))
    return lacking();
  const whole = { object: objectId(context, owner), ...result };
  const isSignal = owner?.kind === 'ENGINE' || owner?.kind === 'CONTROL_LINE';
  return (isSignal ? result.quantity !== 'value' : context.quantityFault?.(whole)) ? lacking() : whole;
}

/** Undefined for time. */
function abscissa(context: Context, curve: Block): Quantity | undefined {
  const { scale = 1, ...quantity } = curve.raw('X_AXIS_RESULT')
    ? axisResult(context, curve, 'X')
    : { quantity: 'time' };
  if (
    scale * curve.number('SCALE_FACTOR_X', 1) !== 1 ||
    curve.number('OFFSET_X', 0) !== 0 ||
    curve.flag('ZERO_ADJUST_X')
  ) {
    context.tell('note', curve, 'is plotted without the scale and offset of its x axis.');
  }
  return quantity.quantity === 'time' ? undefined : quantity;
}

function convertCurve(context: Context, curve: Block): Curve {
  const mode = curve.choice('INPUT_MODE', MODES);
  const analysis = curve.choice('DATA_ANALYSIS', ['NONE', 'DERIVATIVE', 'INTEGRAL', 'DFT', 'RAINFLOW']);
  if (mode !== 'TEMPORAL_RESULT' && mode !== 'RDB_RESULT')
    curve.fail(`is of the type ${mode}, not a result against time.`);
  if (analysis !== 'NONE') curve.fail(`shows the ${analysis} of a result.`);
  const { scale = 1, ...y } = axisResult(context, curve, 'Y');
  return {
    id: curve.id,
    name: curve.description.slice(0, 1000) || curve.title,
    y,
    x: abscissa(context, curve),
    fromZero: unless(false, curve.flag('ZERO_ADJUST_Y')),
    scale: unless(1, scale * curve.number('SCALE_FACTOR_Y', 1)),
    offset: unless(0, curve.number('OFFSET_Y', 0)),
    // Black would vanish on a dark theme.
    colour: unless('#000000', colourOf(curve, 'CURVE_COLOR')),
  };
}

/** A graph that is left with no curves is dropped. */
export function convertGraphs(context: Context): void {
  const { model } = context;
  const curves = new Map(model.all('GRAPH').map((graph) => [graph, [] as Curve[]]));
  for (const curve of model.all('CURVE_SET')) {
    context.dispensable(curve, () =>
      curves.get(model.required(curve, 'OWNER_GRAPH', 'GRAPH'))?.push(convertCurve(context, curve)),
    );
  }
  for (const [graph, own] of curves) {
    if (own.length > 0) context.add('graphs', graph, { ...context.identity(graph), curves: own });
  }
}
