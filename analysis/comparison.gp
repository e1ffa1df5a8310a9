# A sweep's variants: each planner's mean regret, and its difference from the first variant's.
# In a sweep's figures/ folder: gnuplot -e "format = 'pdf'" comparison.gp   (or 'svg', or 'png')

load 'parts/style.gp'
name = 'comparison'
data = 'comparison_points.csv'
shown = ''
do for [planner = 1:|planner_name|] { shown = shown.' '.planner }
note = ''
caveats = 'Lines are 95% intervals, from resampling whole lakes.' \
    .(variants < all_variants ? sprintf(' The first %d of %d variants.', variants, all_variants) : '')

# Each variant is a band: its name, a line of notes, and a row for each planner. y is in points.
heading_height = 23.0
row_height = 6.0
array band_top[variants + 1]
band_top[1] = 0
do for [v = 1:variants] {
    band_top[v + 1] = band_top[v] + heading_height + row_height * variant_planners[v] + 3
}
row_y(dummy) = band_top[int(column('variant_number'))] + heading_height \
    + row_height * (column('slot') - 0.5)

panels = 1
panel_height = band_top[variants + 1] + 14
load 'parts/begin.gp'
top = height - legend_height - 14
bottom = top - band_top[variants + 1]
set tmargin at screen top / height
set bmargin at screen bottom / height
set yrange [band_top[variants + 1]:0]
unset ytics
set border 5 linewidth 0.7
unset grid

marker(planner) = int(word('7 5 9 13', (planner - 1) / 8 % 4 + 1))
left(side) = side == 1 ? 18.0 : width / 2 + 14
right(side) = side == 1 ? width / 2 - 14 : width - 18
screen_y(y) = (top - y) / height
do for [v = 1:variants] {
    if (v % 2 == 1) {
        set object rectangle from screen 6 / width, screen_y(band_top[v]) \
            to screen 1 - 6 / width, screen_y(band_top[v + 1]) behind noclip \
            fillcolor rgb '#f1f1f1' fillstyle solid noborder
    }
    fit_share = smaller(0.9, (width - 36) / (0.62 * font_size * strlen(variant_name[v])))
    set label variant_name[v] at screen left(1) / width, screen_y(band_top[v] + 8) \
        font font_at(fit_share)
    set label variant_note[v] at screen left(1) / width, screen_y(band_top[v] + 17) \
        font font_at(0.72) textcolor rgb '#555555'
    set label variant_pairing[v] at screen right(2) / width, screen_y(band_top[v] + 17) right \
        font font_at(0.72) textcolor rgb '#555555'
}

do for [side = 1:2] {
    what = word('mean difference', side)
    at(end) = value_or(what.end.'_m', value_or(what.'_m', NaN))
    reach(end) = value_or(what.end.'_m', value_or(what.'_m', 0))
    set autoscale x
    set autoscale y
    stats data using (reach('_low')):(reach('_high')) nooutput
    low = smaller(0, STATS_min_x)
    high = larger(0, STATS_max_y)
    margin = high > low ? 0.04 * (high - low) : 1
    set xrange [side == 1 && low == 0 ? 0 : low - margin:high + margin]
    set yrange [band_top[variants + 1]:0]

    # About five tics, at 1, 2 or 5 times a power of ten, on top too for a tall figure.
    span = high - low + 2 * margin
    decade = 10.0 ** floor(log10(span / 6))
    step = decade * (span / decade > 30 ? 10 : span / decade > 12 ? 5 : 2)
    set xtics step offset 0, format eq 'svg' ? 0.4 : 0.1
    set link x2
    set x2tics step offset 0, format eq 'svg' ? -0.4 : -0.3
    set lmargin at screen left(side) / width
    set rmargin at screen right(side) / width
    set label (side == 1 ? 'Mean expected regret (m)' : 'Difference from the first variant (m)') \
        at graph 0.5, screen (bottom - 30) / height center font font_at(1.1)
    do for [v = 1:variants] {
        set arrow from 0, band_top[v] + heading_height - 1 to 0, band_top[v + 1] nohead back \
            linecolor rgb '#999999' linewidth 0.5
    }
    y_of(planner) = column('planner_number') == planner ? row_y(0) : NaN
    plot NaN, \
        for [p = 1:|planner_name|] data using (at('_low')):(y_of(p)):(at('_high') - at('_low')):(0) \
            with vectors nohead linewidth 1.4 linecolor rgb colour(p), \
        for [p = 1:|planner_name|] data using (at('')):(y_of(p)) \
            with points pointtype marker(p) pointsize point_size \
            linecolor rgb colour(p)
    unset label
    unset object
    unset arrow
}
unset multiplot
unset output
