# Mean expected regret with 95% confidence intervals, by targets and by windy edges.
# In a run's figures/ folder: gnuplot -e "format = 'pdf'" mean_regret.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'mean_regret'
data = 'mean_regret.csv'
unit = '_m'
scaled(metres) = metres / 1000.0
shown = planners
y_title = 'Mean expected regret (km)'

panels = 2
panel_height = 150
load 'parts/begin.gp'
if (is_empty) { exit }
do for [by in 'targets windy_edges'] {
    x_title = by eq 'targets' ? 'Number of targets' : 'Number of windy edges'
    load 'parts/panel.gp'
    load 'parts/groups.gp'
    load 'parts/bars.gp'
}
unset multiplot
unset output
