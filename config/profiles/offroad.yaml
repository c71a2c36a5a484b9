# An all-terrain or farm vehicle: roads, and tracks of every grade. road.yaml explains the keys.

modes: [atv, motorcar, motor_vehicle, vehicle, access]
allowed: [yes, permissive, designated, destination, official, public, agricultural, forestry]
obeys_oneway: true

highways:
  motorway: {speed: 80, risk: 3}
  motorway_link: {speed: 50, risk: 3}
  trunk: {speed: 70, risk: 1}
  trunk_link: {speed: 40, risk: 1}
  primary: {speed: 60}
  primary_link: &ramp {speed: 35}
  secondary: {speed: 55}
  secondary_link: *ramp
  tertiary: {speed: 45}
  tertiary_link: *ramp
  unclassified: {speed: 35}
  residential: {speed: 30}
  road: {speed: 25}
  service: {speed: 20}
  track: {speed: 20, risk: 1}
  living_street: {speed: 10}
highways_by_permission:
  pedestrian: {speed: 6}
  path: &trail {speed: 10, risk: 4}
  bridleway: *trail

ground:
  surface:
    cobblestone: {speed: 25}
    compacted: {speed: 40, risk: 0.2}
    fine_gravel: {speed: 35, risk: 0.3}
    gravel: &stones {speed: 17, risk: 0.5}
    pebblestone: *stones
    unpaved: *stones
    dirt: &soil {speed: 15, risk: 1}
    earth: *soil
    ground: *soil
    grass: {speed: 12, risk: 1.5}
    sand: {speed: 10, risk: 4}
    mud: &mire {speed: 6, risk: 8}
    rock: *mire
  tracktype:
    grade2: {speed: 17, risk: 0.5}
    grade3: {speed: 14, risk: 1}
    grade4: {speed: 11, risk: 2}
    grade5: {speed: 8, risk: 4}
  smoothness:
    very_bad: {speed: 15, risk: 1}
    horrible: {speed: 10, risk: 4}
    very_horrible: {speed: 5, risk: 10}
    impassable: {speed: 0}
  area: {yes: {speed: 0}}

passable_barriers: [gate, lift_gate, swing_gate, sliding_gate, hampshire_gate, bump_gate, cattle_grid, toll_booth,
                    border_control, entrance, height_restrictor, sally_port, kerb, sump_buster]
ford_risk: 5
