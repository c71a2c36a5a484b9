# Which ways of OpenStreetMap a road vehicle uses. Copy this file and give it to --profile to make your own.
# Speeds are km/h, and 0 forbids the way. Risks are for each km.

# The access tags that bind this vehicle, from the most specific. The first that a way or a node has decides.
modes: [motorcar, motor_vehicle, vehicle, access]
# The values of those tags that let it pass. Any other but `unknown` keeps it out.
allowed: [yes, permissive, designated, destination, official, public]
# Whether `oneway`, motorways and roundabouts bind it. `oneway:MODE` always does.
obeys_oneway: true

# The values of `highway` that it uses. The speed holds where there is no `maxspeed`.
highways:
  motorway: {speed: 110}
  motorway_link: {speed: 60}
  trunk: {speed: 90}
  trunk_link: {speed: 50}
  primary: {speed: 70}
  primary_link: {speed: 40}
  secondary: {speed: 60}
  secondary_link: {speed: 40}
  tertiary: {speed: 50}
  tertiary_link: {speed: 30}
  unclassified: {speed: 40}
  residential: {speed: 30}
  road: {speed: 30}
  service: {speed: 20}
  living_street: {speed: 10}
# Those that it uses only where the tag of one of its modes, other than plain `access`, lets it.
highways_by_permission:
  pedestrian: {speed: 6}

# Other tags. The lowest of their speeds caps the way's, and the highest of their risks is added to the way's.
ground:
  surface:
    sett: {speed: 30}
    cobblestone: {speed: 20, risk: 0.5}
    unhewn_cobblestone: {speed: 15, risk: 1}
    compacted: {speed: 40, risk: 0.5}
    fine_gravel: {speed: 30, risk: 1}
    unpaved: {speed: 20, risk: 2}
    gravel: {speed: 15, risk: 2}
    pebblestone: {speed: 15, risk: 2}
    dirt: &soil {speed: 12, risk: 4}
    earth: *soil
    ground: *soil
    grass: {speed: 10, risk: 5}
    sand: {speed: 6, risk: 10}
    mud: {speed: 5, risk: 15}
    rock: {speed: 5, risk: 15}
  tracktype:
    grade2: {speed: 20, risk: 1}
    grade3: {speed: 15, risk: 3}
    grade4: {speed: 10, risk: 6}
    grade5: {speed: 6, risk: 10}
  smoothness:
    bad: {speed: 25, risk: 1}
    very_bad: {speed: 12, risk: 4}
    horrible: {speed: 0}
    very_horrible: {speed: 0}
    impassable: {speed: 0}
  area:
    yes: {speed: 0}

# The values of `barrier` that it passes, unless an access tag or `locked` says otherwise.
passable_barriers: [gate, lift_gate, swing_gate, sliding_gate, cattle_grid, toll_booth, border_control, entrance,
                    height_restrictor, sally_port]
# The risk of each ford.
ford_risk: 10
