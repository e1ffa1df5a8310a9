# Draws the box plots of `data` and `outliers`. Their columns end in `unit`; `scaled` turns one of
# their values into the y axis's unit. The caller sets y2range to its yrange in the files' unit.

at(statistic) = scaled(column(statistic.unit))
box_width = bar_width(words(shown))
set xrange [0.5:x_end]

# The outliers are many and each expression is slow, so one pass draws those of all the planners,
# and takes their values as they are.
array x_shift[|planner_name|]
do for [planner = 1:|x_shift|] { x_shift[planner] = NaN }
do for [slot = 1:words(shown)] { x_shift[planner_in(slot)] = bar_shift(slot) }
outlier_x(row) = strcol('by') eq by ? column('position') + x_shift[column('planner_number')] : NaN

plot NaN, \
    outliers using (outlier_x($0)):'value'.unit axes x1y2 \
        with points pointtype 6 pointsize point_size linecolor rgb '#808080' linewidth 0.6, \
    for [slot = 1:words(shown)] data using (bar_x(slot)):(at('lower_quartile')): \
        (at('low_whisker')):(at('high_whisker')):(at('upper_quartile')):(box_width) \
        with candlesticks whiskerbars 0.5 linestyle 1 fillstyle empty, \
    for [slot = 1:words(shown)] data using (bar_x(slot)):(at('median')): \
        (bar_x(slot) - box_width / 2):(bar_x(slot) + box_width / 2): \
        (at('lower_quartile')):(at('upper_quartile')) \
        with boxxyerror linewidth 0.7 fillcolor rgb colour(planner_in(slot)) \
        fillstyle solid density(planner_in(slot)) border linecolor rgb 'black', \
    for [slot = 1:words(shown)] data using (bar_x(slot) - box_width / 2):(at('median')): \
        (box_width):(0) with vectors nohead linecolor rgb 'black' linewidth 1.2
