# A small robot that goes where people walk, but takes no steps. Mountain paths are its last resort, at a crawl and a
# high risk; give them the speed 0 to rule them out. road.yaml explains the keys.

modes: [foot, access]
allowed: [yes, permissive, designated, destination, official, public]
obeys_oneway: false

highways:
  footway: {}
  pedestrian: {}
  living_street: {}
  corridor: {}
  path: {risk: 0.5}
  track: {risk: 0.5}
  service: {risk: 0.5}
  residential: {risk: 1}
  unclassified: &minor {risk: 2}
  road: *minor
  tertiary: &busy {risk: 3}
  tertiary_link: *busy
  secondary: &busier {risk: 5}
  secondary_link: *busier
  primary: &busiest {risk: 8}
  primary_link: *busiest
highways_by_permission:
  cycleway: {risk: 1}
  bridleway: {risk: 2}
  trunk: *busiest
  trunk_link: *busiest

ground:
  highway:
    footway: &walk {speed: 6}
    pedestrian: *walk
    living_street: *walk
    corridor: *walk
    path: *walk
  surface:
    sett: {speed: 5, risk: 0.5}
    cobblestone: {speed: 4, risk: 2}
    compacted: {speed: 5, risk: 1}
    fine_gravel: {speed: 5, risk: 1}
    gravel: &loose {speed: 3, risk: 5}
    pebblestone: *loose
    unpaved: *loose
    dirt: *loose
    earth: *loose
    ground: *loose
    grass: *loose
    sand: &crawl {speed: 1, risk: 100}
    mud: *crawl
    rock: *crawl
  tracktype:
    grade2: {speed: 5, risk: 2}
    grade3: *loose
    grade4: {speed: 2, risk: 10}
    grade5: {speed: 2, risk: 15}
  smoothness: {very_bad: *loose, horrible: *crawl, very_horrible: *crawl, impassable: &never {speed: 0}}
  sac_scale:
    mountain_hiking: *crawl
    demanding_mountain_hiking: &climb {speed: 0.5, risk: 1000}
    alpine_hiking: *climb
    demanding_alpine_hiking: *climb
    difficult_alpine_hiking: *climb
  motorroad: {yes: *never}

passable_barriers: [bollard, block, cycle_barrier, kerb, gate, lift_gate, swing_gate, sliding_gate, entrance,
                    toll_booth, border_control, height_restrictor, bus_trap, sally_port, planter]
ford_risk: 50
