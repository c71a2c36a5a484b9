# An amount of one metric.

# length (m), duration (s), energy (Wh), risk, uncertainty, or any other name that the graph's costs use.
string name

# Zero is an amount like any other: a limit of 0 on risk allows no risk at all.
float64 value
