# Each planner's gap to the best proven bound, against k; then the solvers' alone, on their own scale.
# In a run's figures/ folder: gnuplot -e "format = 'pdf'" gap.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'gap'
data = 'gap_boxes.csv'
outliers = 'gap_outliers.csv'
unit = '_percent'
scaled(percent) = percent
shown = bounded
by = 'stochastic_edges'
x_title = 'Number of stochastic edges, k'
y_title = 'Gap to the best proven bound'
absence = 'No instance has a proven bound.'

panels = words(solvers) > 0 ? 2 : 1
panel_height = 170
load 'parts/begin.gp'
if (is_empty) { exit }

is_shown(planner) = strstrt(shown.' ', sprintf(' %d ', planner)) > 0
if_shown(name) = is_shown(column('planner_number')) ? value_or(name, 0) : 0
do for [part = 1:panels] {
    load 'parts/panel.gp'
    load 'parts/groups.gp'
    stats data using (if_shown('least_percent')):(if_shown('most_percent')) nooutput
    least = smaller(0, 1.05 * STATS_min_x)
    most = STATS_max_y
    stats data using (if_shown('high_whisker_percent')) nooutput
    top = larger(1, part == 1 ? smaller(1.05 * most, 1.25 * STATS_max) : 1.05 * most)
    if (most > top) {
        stats outliers using (if_shown('value_percent') > top) nooutput
        set label sprintf('Outliers above the axis: %d, up to %.0f%%', STATS_sum, most) \
            at graph 1, screen (panel_bottom - 36) / height right font font_at(0.75) \
            textcolor rgb '#555555'
    }
    set yrange [least - 0.02 * top:top]
    set y2range [least - 0.02 * top:top]
    set format y '%g%%'
    load 'parts/boxes.gp'
    shown = solvers
    y_title = 'Gap of the solvers alone'
}
unset multiplot
unset output
