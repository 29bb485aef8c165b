import { quoted } from '../numbers';
import type { Block } from './block';
import type { Context } from './context';
import { ASSEMBLY_KINDS } from './database';

/** The fields that are converted or change no physics, and the # commands of which the same holds. */
interface Allowance {
  fields: RegExp;
  commands: string[];
}

const EVERY_BLOCK = 'ID BASE_ID DESCR TAG PARENT_ASSEMBLY SAVE_VAR COORDINATE_SYSTEM LOCATION3D_*';
const LINK = `OUTLINE_ANGLE_THRESHOLD *COLOR MESH_TYPE MODEL_TYPE SHININESS TRANSPARENCY OBJ_FILE_GROUP_INDEX *VISUALIZATION_FILE BASE_CAD_FILE
  ORIGINAL_VISDATA_FILE_CONVERSION MASS_PROP_DAMP STIF_PROP_DAMP MASS_SCALE STIFFNESS_SCALE CS_POS_ALGORITHM`;
const LINK_COMMANDS = 'savePos ShowDir RefTriads InitTransVel DynStressStiffening NoDynStressStiffening';
const DOFS = 'INIT_VELOCITY INIT_ACCELERATION [XYZ]_(TRANS|ROT)_(LOAD|MOTION)';
const JOINT = `${DOFS} [XYZ]_(TRANS|ROT)_(STATUS|SPRING|DAMPER) (TRAN|ROT)_SPRING_CPL ROT_FORMULATION ROT_SEQUENCE
  VAR_QUADRANTS SLAVE_TRIAD FRICTION_OBJECT`;
const POINT_JOINT = `${JOINT} MASTER_TRIAD MOVE_*_TRIAD_ALONG FRICTION_DOF`;
const SPRING =
  'ENGINE IS_FORCE_FUNCTION STIFFNESS INIT_LENGTH USE_INIT_DEFLECTION STIFF_FUNCTION SPRING_CHAR SCALE_ENGINE';
const SPRING_COMMANDS = 'PosStiffScaleEngine NegStiffScaleEngine';
const DAMPER = 'ENGINE IS_FORCE_FUNCTION DAMPING_COEFF IS_DEF_DAMPER DAMPER_FUNCTION';
const CONTROL = 'LEFT_ORIENTATED POSITION';

const ANALYSIS = `DYNAMICS_SOLVER_ENABLE STOP_TIME_ENABLE QUASISTATIC_(ENABLE|MODE|UPTOTIME) START_TIME END_TIME TIME_INCR
  TIME_INCR_ENGINE NEWMARK_(DAMPING|ALPHA_FACTORS|DAMPING_FACTOR) USE_NEWMARK_DAMPING COROTATIONAL_* SHADOW_POS_ALGORITHM
  SOLVE_EIGENVALUES NUM_EIGENMODES EIGENVALUE_(SHIFT|SOLUTION_TIME_INTERVAL) USE_BC_ON_EIGENVALUES
  CALCULATE_DAMPED_EIGENVALUES USE_(DYN|EIG|EQU)_STRESS_STIFFENING SOLVE_FREQUENCYDOMAIN INITIAL_EQL_ITERATIONS
  USE_DYNAMIC_RAMP RAMP_(GRAVITY|STEPS|MAX_SPEED|LENGTH|DELAY) (USE_)?EXTERNAL_FUNCTION_FILE *_ADD_OPTIONS
  MIN_TIME_INCREMENT CUTBACK* RESTART* IGNORE_TOLERANCE *_NUM_IT *MATRIX_UPDATES TOL_* USE_MASS_CORRECTION
  VELOCITY_PROP_TOLERANCE STATIC_EQL_TOLERANCE STEP_REDUCTION_FACTOR AUTO_* OVERWRITE_* STRESS_* USE_ALL_TIME_STEPS
  *RAMSIZE_* MAX_CONCURRENT_PROCESSES *SOLVE_PROCESS_* CLOUD_APP_ID`;

const PART = `${LINK} *_MATRIX_FILE SAM_DATA_FILE *_FTL_FILE ORIGINAL_FE_FILE* PART_REPOSITORY IMPORTED_REDUCED_MATRICES
  RAM_USAGE_LEVEL PART_RSD *CHECK_SUM *CHECKSUM SAVED_CS NEEDS_CS_UPDATE LOCK_LEVEL SUPPRESS_IN_SOLVER MINIMUM_MESH_SIZE
  MESH_QUALITY USE_GENERIC_DATA CONDENSE_OUT_COG GEN_PART_STIFF_TYPE MATERIAL GEN_(TRANS|ROT)_STIFF CENTER_OF_GRAVITY*
  MASS MASS_INERTIA MASS_CALCULATION INERTIA_REFERENCE NUM_GEN_MODES NUM_EIGVALS_CALC USE_CONSISTENT_MASS_MATRIX
  FACTORIZE_MASS_MX_EIGENSOLV EXPAND_MODE_SHAPES TOL_* RECOVERY_* *CENTRIP*_CORRECTION LOAD_(CASES|FACTORS|DELAYS|ENGINES)
  IGNORE_IN_RECOVERY *EXTERNAL_RESULT_FILE`;

const TABLE: [kinds: string, fields: string, commands?: string][] = [
  [
    'MECHANISM',
    `CAD_* *_PLUGIN MAX_CONCURRENT_PROCESSES *_REPOSITORY MODEL_DATABASE_UNITS RESULT_STATUS_DATA DISABLED_RESULT_FILES
     POSITION_TOLERANCE GRAVITY GLOBAL_INITIAL_VELOCITY EARTH_COORDINATE_SYSTEM`,
    'UseEngines',
  ],
  ['ANALYSIS', ANALYSIS],
  [
    'TRIAD',
    `${DOFS} DOF_STATUS ADD_MASS NDOFS FE_NODE_NO LOCAL_DIRECTIONS CONNECTOR_* OWNER_LINK`,
    'savePos SysDir InitTransVel InitRotVel',
  ],
  ['PART', PART, `${LINK_COMMANDS} InitRotVel recover TetGen PrintSupelDef Projection Alpha1 Alpha2 Displace`],
  ['BEAM', `${LINK} LOCAL_ZAXIS TRIADS PROPERTY VISUALIZE3D*`, LINK_COMMANDS],
  ['BEAM_PROPERTY', 'TYPE MATERIAL TUBE_D[IO] GENERIC_* BREAK_DEPENDENCY AREA* SHEAR_(REDUCTION|CENTRE) HYDRO_*', 'Cs'],
  ['MATERIAL_PROPERTY', 'MASS_DENSITY YOUNGS_MODULUS POISSONS_RATIO SHEAR_MODULUS'],
  ['REV_JOINT', `${POINT_JOINT} HAS_Z_TRANS_DOF`, 'FrictionForceEngine'],
  ['BALL_JOINT', POINT_JOINT, 'FrictionForceEngine UniversalJoint CVJoint RZ RY'],
  ['RIGID_JOINT', POINT_JOINT, 'FreeX FreeY FreeZ FreeRX FreeRY FreeRZ'],
  ['FREE_JOINT', POINT_JOINT, 'FrictionForceEngine Axial GlobalSpring'],
  ['PRISM_JOINT', `${JOINT} MASTER`, 'FrictionForceEngine Cubic Extended'],
  ['CYL_JOINT', `${JOINT} MASTER HAS_TRANS TRANS_OUTPUTRATIO`, 'Cubic Extended RotAxisParam'],
  [
    'CAM_JOINT',
    `${JOINT} MASTER CAM_WIDTH CAM_THICKNESS RADIAL_CONTACT`,
    'FrictionForceEngine MasterSlaveCam FixX FixY RotAxisParam',
  ],
  ['MASTER_LINE MASTER_ARC_SEGMENT PIPE_SURFACE', 'TRIADS LOOPING VISIBLE_PART PIPE_RADIUS *_VISIBLE COLOR'],
  ['GEAR RACK_PINION', 'INPUT_JOINT OUTPUT_JOINT OUTPUT_RATIO'],
  ['AXIAL_SPRING', `${SPRING} TRIAD_CONNECTIONS`, `${SPRING_COMMANDS} Rayleigh`],
  ['JOINT_SPRING', SPRING, SPRING_COMMANDS],
  [
    'SPRING_CHAR',
    'SPRING_(CHAR_USE|STIFFNESS|FUNCTION) (YIELD_)?(DEFLECTION|FORCE)_(MAX|MIN)(_IS_ON|_ENGINE)?',
    'FailAll',
  ],
  ['AXIAL_DAMPER', `${DAMPER} TRIAD_CONNECTIONS`],
  ['JOINT_DAMPER', DAMPER],
  [
    'ROT_FRICTION TRANS_FRICTION BEARING_FRICTION PRISMATIC_FRICTION CAM_FRICTION',
    `PRESTRESS_LOAD COULOMB_COEFF STRIBECK_(MAGN|SPEED) CONTACT_RADIUS BENDING_CAPACITY_DISTANCE BEARING_CONSTANT
     LOCING_DEVICE_RADIUS`,
    'Kstick',
  ],
  ['LOAD', 'ENGINE VALUE LOAD_TYPE (FROM|TO)_(POINT|OBJECT) OWNER_TRIAD SCALE_LOAD', 'PrevStep'],
  ['DOF_LOAD', 'ENGINE VALUE FREQUENCY_DOMAIN', 'PrevStep LocalAx'],
  ['DOF_MOTION JOINT_MOTION', 'ENGINE VALUE FREQUENCY_DOMAIN MOTION_TYPE USE_INIT_DEFLECTION'],
  [
    'ENGINE',
    'MATH_FUNC ENGINE_TO_USE_FUNCTION_FROM SENSOR ENTITY ENTITY_NAME DOF OUTPUT_SENSOR DTS_THRESHOLD',
    'ramp noramp ModalDamping',
  ],
  ['SENSOR RELATIVE_SENSOR', 'MEASURED', '*'],
  ['STRAIN_ROSETTE', '*', '*'],
  ['FILE_REFERENCE', 'FILE_NAME'],
  ['CONTROL_INPUT CONTROL_OUTPUT', `${CONTROL} ENGINE`],
  ['CONTROL_LINE', 'FIRST_* CONTROL_VAR_NO SEGMENT_LENGTHS OWNER_(START|END)'],
  // The other fields of an assembly are the recipe from which Fedem made the objects in it.
  [ASSEMBLY_KINDS.join(' '), '*'],
];

function allowance(fields: string, commands = ''): Allowance {
  const names = `${EVERY_BLOCK} ${fields}`.trim().replaceAll('*', '\\w*').split(/\s+/);
  return { fields: new RegExp(`^(${names.join('|')})$`), commands: commands.split(' ').filter(Boolean) };
}

const ALLOWANCES = new Map(
  TABLE.flatMap(([kinds, fields, commands]) =>
    kinds.split(' ').map((kind) => [kind, allowance(fields, commands)] as const),
  ),
);

/** Drawings, output settings, and what counts only through an object that is checked. */
const HARMLESS_KINDS =
  /^(GLOBAL_VIEW_SETTINGS|REF_PLANE|STICKER|ANIMATION|GRAPH|CURVE_SET|ELEMENT_GROUP|\w+OPTIONS|ROAD|AIR_STATE|SEA_STATE|VESSEL_MOTION|TURBINE_BLADE_PROPERTY|PIPE_STRING_DATA_EXPORTER)$/;

const LEFT_OUT_KINDS: Record<string, string> = {
  SIMULATION_EVENT: 'is left out: Limber imports the master model, without the changes of its events.',
};

const REFUSED_KINDS: Record<string, string> = {
  TIRE: 'needs a tyre model',
  USER_DEFINED_ELEMENT: 'needs the plug-in for user-defined elements',
  EXTERNAL_CTRL_SYSTEM: 'needs a link to an external control system',
  GENERIC_DB_OBJECT: "passes text straight to Fedem's solver",
};

const MEANINGS: Record<string, string> = {
  BUOYANCY: 'buoyancy (hydrodynamics)',
  USE_NONLINEAR_REDUCTION: 'a nonlinear reduction by another program',
  MASS_ENGINE: 'a mass that varies',
  '#MassScaleEngine': 'a mass that varies',
  '#StiffScaleEngine': 'a stiffness that varies',
  '#StructDmpEngine': 'structural damping that varies',
  '#Cyclic': 'a cyclic soil spring',
  '#AddedMass': 'hydrodynamic added mass',
};

/** The commands that Fedem spells in lower case and that are not in the table. */
const LOWER_CASE_COMMANDS = /^#(noRotTransCoupling|waveTheory)/;
const SWITCHED_OFF = /^(?:""|false|NONE|[0.\s]*)$/i;

function refuse(context: Context, block: Block, thing: string, name: string, field: string): void {
  const meaning = MEANINGS[name] ? `, ${MEANINGS[name]}` : '';
  context.tell('error', block, `has ${thing}${meaning}, which Limber does not support. Remove it.`, field);
}

function checkBlock(context: Context, block: Block, { fields, commands }: Allowance): void {
  for (const [name, { text }] of block.fields) {
    if (!fields.test(name) && !SWITCHED_OFF.test(text)) refuse(context, block, `${name} = ${quoted(text)}`, name, name);
  }
  for (const [command] of block.description.matchAll(/#[A-Za-z][\w-]*/g)) {
    if (commands.some((name) => name === '*' || command.startsWith(`#${name}`))) continue;
    // Users switch a command off by writing NOT before it; a word in lower case is a remark.
    if (/^#(NOT|[a-z])/.test(command) && !LOWER_CASE_COMMANDS.test(command)) {
      context.tell('note', block, `has ${quoted(command)}, which is no command here and has no effect.`, 'DESCR');
    } else refuse(context, block, `the command ${command.slice(0, 40)}`, command, 'DESCR');
  }
}

/** For the kinds whose converters list their own fields: functions and control blocks. */
export function checkFields(context: Context, block: Block, fields: string[]): void {
  checkBlock(context, block, allowance(`${CONTROL} FUNC_USE ${fields.join(' ')}`));
}

/** Refuses every block, field and command that is not known to be converted or harmless. */
export function checkAllowed(context: Context, convertedElsewhere: (kind: string) => boolean): void {
  for (const block of context.model.blocks) {
    const { kind } = block;
    const allowed = ALLOWANCES.get(kind);
    if (allowed) checkBlock(context, block, allowed);
    else if (kind in LEFT_OUT_KINDS) context.tell('note', block, LEFT_OUT_KINDS[kind]);
    else if (!HARMLESS_KINDS.test(kind) && !convertedElsewhere(kind)) {
      const cause = REFUSED_KINDS[kind] ?? `is a ${kind.slice(0, 40)} block`;
      context.tell('error', block, `${cause}, which Limber does not support. Remove or replace it.`);
    }
  }
}
