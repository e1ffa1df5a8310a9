# How much less pcctp drives than tsp: the distribution, and the mean for each k.
# In a run's figures/ folder: gnuplot -e "format = 'pdf'" savings.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'savings'
curve = 'savings_distribution.csv'
data = 'mean_saving.csv'
unit = '_percent'
scaled(percent) = percent
shown = savers
absence = 'This figure needs instances that both pcctp and tsp finished.'

panels = 2
panel_height = 150
load 'parts/begin.gp'
if (is_empty) { exit }

x_title = 'Saving over tsp (% of its expected distance)'
y_title = 'Instances saving at least this'
load 'parts/panel.gp'
stats curve using 'saving_percent' nooutput
set xrange [smaller(0, 1.05 * STATS_min):larger(1, 1.05 * STATS_max)]
set logscale y
set yrange [smaller(10, 50.0 / larger(1, instances)):100]
set ytics (100, 30, 10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.001, 0.0001)
set format y '%g%%'
plot curve using 'saving_percent':'share_percent' \
    with fsteps linewidth 1.8 linecolor rgb colour(planner_in(1))

by = 'stochastic_edges'
x_title = 'Number of stochastic edges, k'
y_title = 'Mean saving over tsp'
load 'parts/panel.gp'
load 'parts/groups.gp'
load 'parts/bars.gp'
unset multiplot
unset output
