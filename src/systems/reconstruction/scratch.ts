/** Working columns for one plant, indexed by place in its evaluation order. Nothing in them outlasts an update. */
export function createScratch(room: number) {
  const places = (): Int32Array => new Int32Array(room)
  const numbers = (): Float64Array => new Float64Array(room)
  return {
    room,
    /** The plant's stretch of the world's order, for loops that need it as a constant. `resolveLengths` copies it. */
    node: places(),
    /** The parent as stored. */
    container: places(),
    /** The same, except that a successor stored as a sibling has its predecessor. */
    parent: places(),
    /** The latest child that is not a branch. */
    lastOnAxis: places(),
    /** The first successor. */
    successor: places(),
    /** Steps from the start of the axis. */
    axisRank: places(),
    /** A complex's components, as a linked list, and their number. */
    firstComponent: places(),
    lastComponent: places(),
    nextComponent: places(),
    componentCount: places(),
    hasChainedComponents: new Uint8Array(room),
    /** The branches of one symbol on one bearer are a verticil, which goes by the place of its first branch. */
    firstVerticil: places(),
    nextVerticil: places(),
    verticil: places(),
    verticilSize: places(),
    verticilRank: places(),
    /** Steps back along the axis to the farthest bearer of the same symbol. */
    verticilReach: places(),
    branchingOrder: places(),
    /** For a chain of segments: the organ that a node lies under, and the segments as a linked list. */
    chainOrgan: places(),
    firstSegment: places(),
    nextSegment: places(),
    /** The nearest measured nodes along the axis. */
    behind: places(),
    ahead: places(),
    /** For digitised plants: the node whose point is a node's tip, and the one that it heads for, how many steps on. */
    tipPoint: places(),
    target: places(),
    targetSteps: places(),
    /** The nodes whose length is to be inferred, or counts towards their complex's. */
    unsettled: places(),
    /** Resolved sizes, in the plant's unit. */
    length: numbers(),
    width: numbers(),
    height: numbers(),
    measuredWidth: numbers(),
    measuredHeight: numbers(),
    /** What a node has gathered from the nodes after it. */
    total: numbers(),
    /** Degrees, from a complex's stiffness and from a chain's cantilever. */
    beamAngle: numbers(),
    chainAngle: numbers(),
  }
}

export type Scratch = ReturnType<typeof createScratch>
