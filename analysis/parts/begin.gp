# Opens the picture `name`, with room for `panels` plots one above the other, each `panel_height`
# tall. Above them goes the legend of the planners `shown`, and below them what the data was.
# With no planner to show it draws only the words of `absence`, and sets `is_empty`.

is_empty = words(shown) == 0
if (is_empty) { panels = 1; panel_height = 0; caveats = '' }

longest_name = 0
do for [slot = 1:words(shown)] {
    longest_name = larger(longest_name, strlen(planner_name[planner_in(slot)]))
}
plot_left = 60.0
plot_right = width - 10
legend_columns = int((plot_right - plot_left) / (34 + 0.62 * font_size * longest_name))
legend_columns = larger(1, smaller(legend_columns, words(shown)))
legend_height = 8 + 14 * ceil(1.0 * words(shown) / legend_columns)
axis_height = 54
caveats_height = caveats eq '' ? 0 : 10
height = legend_height + panels * (panel_height + axis_height) + 10.0 + caveats_height

if (format eq 'svg') {
    set terminal svg size width, height dynamic noenhanced background 'white' \
        font 'Helvetica,'.sprintf('%.1f', font_size)
}
if (format eq 'pdf') {
    set terminal pdfcairo size width / 72, height / 72 noenhanced \
        font 'Helvetica,'.sprintf('%.1f', font_size) fontscale 0.75 linewidth 2
}
if (format eq 'png') {
    set terminal pngcairo size png_pixels_per_point * width, png_pixels_per_point * height \
        noenhanced font 'Helvetica,'.sprintf('%.1f', font_size) \
        fontscale 0.75 * png_pixels_per_point linewidth png_pixels_per_point
}
set output name.'.'.format.suffix
point_size = format eq 'png' ? 0.55 * png_pixels_per_point : format eq 'pdf' ? 0.5 : 0.42

do for [slot = 1:words(shown)] {
    x = plot_left + (plot_right - plot_left) * ((slot - 1) % legend_columns) / legend_columns
    y = height - 11 - 14 * ((slot - 1) / legend_columns)
    set object rectangle from screen x / width, (y - 4) / height \
        to screen (x + 20) / width, (y + 4) / height noclip linewidth 0.7 \
        fillcolor rgb colour(planner_in(slot)) \
        fillstyle solid density(planner_in(slot)) border linecolor rgb 'black'
    set label planner_name[planner_in(slot)] at screen (x + 25) / width, y / height
}
set label sprintf('Inputs: %s. %s', inputs, note) \
    at screen 6 / width, (8 + caveats_height) / height font font_at(0.8) textcolor rgb '#555555'
if (caveats ne '') {
    set label caveats at screen 6 / width, 8 / height font font_at(0.8) textcolor rgb '#555555'
}

panel = 0
set lmargin at screen plot_left / width
set rmargin at screen plot_right / width
if (is_empty) {
    set label absence at screen 0.5, 0.6 center
    unset border
    unset tics
    plot [0:1] [0:1] NaN
    unset output
} else {
    set multiplot
}
