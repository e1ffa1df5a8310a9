# What the figures need to know of the run.
set encoding utf8
inputs = 'generated lakes, simulated imagery'
instances = 6
lakes = 4
unproven = 0
array planner_name[7]
planner_name[1] = 'pcctp'
planner_name[2] = 'tsp'
planner_name[3] = 'greedy'
planner_name[4] = 'cr'
planner_name[5] = 'aostar'
planner_name[6] = 'hop'
planner_name[7] = 'rollout'
# The planners that each figure shows, as places in that array.
planners = ' 1 2 3 4 5 6 7'
solvers = ' 1 5 6 7'
savers = ' 1'
