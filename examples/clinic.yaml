# An Open-RMF navigation graph with two levels.
building_name: clinic
levels:
  ground:
    vertices:
      - [0.0, 0.0, {name: pharmacy, is_charger: true}]
      - [8.0, 0.0, {name: ""}]
      - [8.0, 6.0, {name: ward}]
    lanes:
      - [0, 1, {speed_limit: 0.5}]
      - [1, 0, {speed_limit: 0}]
      - [1, 2, {}]
      - [2, 1, {}]
  upstairs:
    vertices:
      - [8.0, 6.0, {name: landing}]
      - [2.0, 6.0, {name: laboratory}]
    lanes:
      - [0, 1, {}]
      - [1, 0, {}]
