# The paper's Figure 4: box plots of expected regret, by targets and by windy edges.
# In a run's figures/ folder: gnuplot -e "format = 'pdf'" regret.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'regret'
data = 'regret_boxes.csv'
outliers = 'regret_outliers.csv'
unit = '_m'
scaled(metres) = metres / 1000.0
shown = planners
y_title = 'Expected regret (km)'

panels = 2
panel_height = 200
load 'parts/begin.gp'
if (is_empty) { exit }

# The axis ends where the paper's does, unless the whiskers need more or the data less.
stats data using (scaled(value_or('high_whisker_m', 0))):(scaled(value_or('most_m', 0))) nooutput
most_km = STATS_max_y
top_km = most_km > 0 ? smaller(1.05 * most_km, larger(3, ceil(2.1 * STATS_max_x) / 2.0)) : 1
stats data using (scaled(value_or('least_m', 0))) nooutput
bottom_km = smaller(0, 1.05 * STATS_min)

above_by_targets = above_by_windy_edges = 0
count_above(by) = by eq 'targets' ? (above_by_targets = above_by_targets + 1) \
    : (above_by_windy_edges = above_by_windy_edges + 1)
if (most_km > top_km) {
    stats outliers using (scaled(column('value_m')) > top_km ? count_above(strcol('by')) : 0) nooutput
}

do for [by in 'targets windy_edges'] {
    x_title = by eq 'targets' ? 'Number of targets' : 'Number of windy edges'
    load 'parts/panel.gp'
    load 'parts/groups.gp'
    if (most_km > top_km) {
        count = by eq 'targets' ? above_by_targets : above_by_windy_edges
        set label sprintf('Outliers above the axis: %d, up to %.1f km', count, most_km) \
            at graph 1, screen (panel_bottom - 36) / height right font font_at(0.75) \
            textcolor rgb '#555555'
    }
    set yrange [bottom_km:top_km]
    set y2range [1000 * bottom_km:1000 * top_km]
    load 'parts/boxes.gp'
}
unset multiplot
unset output
