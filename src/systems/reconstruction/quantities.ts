import { ANGLE, LENGTH, SECTION } from '../../components/changes.ts'

/** The attribute names under which each quantity is looked for, in order, and what a new value changes. */
export const QUANTITIES = {
  length: { names: ['Length', 'length', 'L', 'l'], changes: LENGTH },
  width: { names: ['Width', 'width', 'W', 'w'], changes: SECTION },
  height: { names: ['Thickness', 'thickness', 'Depth', 'depth', 'Height', 'height', 'H', 'h'], changes: SECTION },
  topWidth: { names: ['TopWidth', 'top_width', 'topwidth'], changes: SECTION },
  topHeight: { names: ['TopHeight', 'top_height', 'topheight'], changes: SECTION },
  x: { names: ['XX', 'xx'], changes: ANGLE },
  y: { names: ['YY', 'yy'], changes: ANGLE },
  z: { names: ['ZZ', 'zz'], changes: ANGLE },
  endX: { names: ['EndX', 'end_x', 'endx'], changes: ANGLE },
  endY: { names: ['EndY', 'end_y', 'endy'], changes: ANGLE },
  endZ: { names: ['EndZ', 'end_z', 'endz'], changes: ANGLE },
  offset: { names: ['Offset', 'offset'], changes: ANGLE },
  borderOffset: {
    names: ['BorderInsertionOffset', 'border_insertion_offset', 'BorderOffset', 'border_offset'],
    changes: SECTION,
  },
  insertionMode: { names: ['InsertionMode', 'insertion_mode', 'Insertion', 'insertion'], changes: ANGLE | SECTION },
  phyllotaxy: { names: ['Phyllotaxy', 'phyllotaxy', 'PHYLLOTAXY'], changes: ANGLE },
  azimuth: { names: ['Azimuth', 'azimuth'], changes: ANGLE },
  elevation: { names: ['Elevation', 'elevation'], changes: ANGLE },
  deviation: { names: ['DeviationAngle', 'deviation_angle'], changes: ANGLE },
  orthotropy: { names: ['Orthotropy', 'orthotropy'], changes: ANGLE },
  stiffnessAngle: { names: ['StiffnessAngle', 'stiffness_angle'], changes: ANGLE },
  stiffness: { names: ['Stifness', 'stifness', 'Stiffness', 'stiffness'], changes: ANGLE },
  stiffnessTapering: {
    names: ['StifnessTapering', 'stifness_tapering', 'StiffnessTapering', 'stiffness_tapering'],
    changes: ANGLE,
  },
  stiffnessApply: { names: ['StiffnessApply', 'stiffness_apply'], changes: ANGLE },
  stiffnessStraightening: { names: ['StiffnessStraightening', 'stiffness_straightening'], changes: ANGLE },
  broken: { names: ['Broken', 'broken'], changes: ANGLE },
  plagiotropy: { names: ['Plagiotropy', 'plagiotropy'], changes: ANGLE },
  normalUp: { names: ['NormalUp', 'normal_up'], changes: ANGLE },
  orientationReset: { names: ['OrientationReset', 'orientation_reset', 'Global', 'global'], changes: ANGLE },
  constraint: {
    names: ['GeometricalConstraint', 'geometrical_constraint', 'GeometryConstraint', 'geometry_constraint'],
    changes: ANGLE,
  },
  constraintType: {
    names: ['ConstraintType', 'constraint_type', 'GeometricalConstraintType', 'geometrical_constraint_type'],
    changes: ANGLE,
  },
} satisfies Record<string, { names: string[]; changes: number }>

/** Something that reconstruction reads from a node's attributes. */
export type Quantity = keyof typeof QUANTITIES

export const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[]
