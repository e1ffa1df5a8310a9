# The look that all the figures share.

reset
load 'run.gp'
if (!exists('format')) { format = 'png' }
if (!exists('suffix')) { suffix = '' }

# Sizes are in points.
width = 504.0
font_size = 9.0
png_pixels_per_point = 2

# Okabe and Ito's colours, which stay apart under every kind of colour blindness. Past the eighth
# planner they repeat, paler.
palette = '#0072B2 #E69F00 #009E73 #D55E00 #CC79A7 #56B4E9 #F0E442 #999999'
colour(planner) = word(palette, (planner - 1) % 8 + 1)
density(planner) = 0.45 ** ((planner - 1) / 8)

set datafile separator comma
set key autotitle columnhead  # so that the first row is never taken for data
unset key
set border linewidth 0.7
set tics out nomirror scale 0.6
set grid ytics back linetype 1 linecolor rgb '#e6e6e6' linewidth 0.5
set style line 1 linecolor rgb 'black' linewidth 0.7

larger(a, b) = a > b ? a : b
smaller(a, b) = a < b ? a : b
font_at(share) = sprintf(',%.1f', share * font_size)

# A column of the data file, or `fallback` where the field is empty.
value_or(name, fallback) = strcol(name) eq '' ? fallback : column(name)

# The figure scripts set `shown`, the planners to draw, and `by`, the rows of one panel.
# A planner's slot is its place in `shown`.
planner_in(slot) = int(word(shown, slot))
bar_width(slots) = smaller(0.8 / slots, 0.5)
is_row_of(slot) = strcol('by') eq by && column('planner_number') == planner_in(slot)
bar_shift(slot) = (slot - (words(shown) + 1) / 2.0) * bar_width(words(shown))
bar_x(slot) = is_row_of(slot) ? column('position') + bar_shift(slot) : NaN

# What every figure says of numbers that are not exact.
counted(label, count) = count > 0 ? sprintf('%s: %d. ', label, count) : ''
caveats = counted('Without a proven optimum', unproven).counted('With sampled estimates', sampled) \
    .counted('With heuristic tours', heuristic)

# What a figure may replace: a line under it, and what it says if there is nothing to show.
note = sprintf('%d instances on %d lakes.', instances, lakes)
absence = 'No instance was compared.'
