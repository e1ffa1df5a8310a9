# The time that the planners which search for a whole policy take, against k and targets.
# In a run's figures/ folder: gnuplot -e "format = 'pdf'" solve_time.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'solve_time'
data = 'solve_time_boxes.csv'
outliers = 'solve_time_outliers.csv'
unit = '_s'
scaled(seconds) = seconds < 1e-7 ? 1e-7 : seconds
shown = solvers
y_title = 'Time to solve one instance'
absence = 'No planner searched for a whole policy.'

panels = 2
panel_height = 150
load 'parts/begin.gp'
if (is_empty) { exit }

stats data using (scaled(value_or('least_s', 1e9))):(scaled(value_or('most_s', 0))) nooutput
bottom_s = 10.0 ** floor(log10(STATS_min_x))
top_s = 10.0 ** (floor(log10(STATS_max_y)) + 1)
do for [by in 'stochastic_edges targets'] {
    x_title = by eq 'targets' ? 'Number of targets' : 'Number of stochastic edges, k'
    load 'parts/panel.gp'
    load 'parts/groups.gp'
    set logscale yy2
    set yrange [bottom_s:top_s]
    set y2range [bottom_s:top_s]
    set ytics ('0.1 µs' 1e-7, '1 µs' 1e-6, '10 µs' 1e-5, '0.1 ms' 1e-4, '1 ms' 1e-3, \
        '10 ms' 1e-2, '0.1 s' 0.1, '1 s' 1, '10 s' 10, '100 s' 100, '1000 s' 1e3, '10⁴ s' 1e4)
    load 'parts/boxes.gp'
}
unset multiplot
unset output
