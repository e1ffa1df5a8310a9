# Draws the means of `data` as bars, with their confidence intervals. Its columns end in `unit`;
# `scaled` turns one of their values into the y axis's unit.

at(statistic) = scaled(column(statistic.unit))
box_width = bar_width(words(shown))
reach(end) = scaled(value_or('mean_'.end.unit, value_or('mean'.unit, 0)))
stats data using (reach('low')):(reach('high')) nooutput
set xrange [0.5:x_end]
set yrange [smaller(0, 1.05 * STATS_min_x):STATS_max_y > 0 ? 1.05 * STATS_max_y : 1]
plot NaN, \
    for [slot = 1:words(shown)] data using (bar_x(slot)):(at('mean')):(box_width) \
        with boxes linewidth 0.7 fillcolor rgb colour(planner_in(slot)) \
        fillstyle solid density(planner_in(slot)) border linecolor rgb 'black', \
    for [slot = 1:words(shown)] data using (bar_x(slot)):(at('mean_low')):(at('mean_low')): \
        (at('mean_high')):(at('mean_low')):(box_width * 0.4) \
        with candlesticks whiskerbars linestyle 1 fillstyle empty
