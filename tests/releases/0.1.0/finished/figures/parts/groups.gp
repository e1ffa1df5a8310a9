# Lays the groups of `data` along the x axis, each with its number of instances.

groups = ''
sizes = ''
take_group(row) = (groups = groups.' '.strcol('group'), sizes = sizes.' '.strcol('instances'), row)
stats data using (is_row_of(1) ? take_group($0) : 0) nooutput
is_crowded = words(groups) > 12
sizes_y = (panel_bottom - 23) / height
set xtics ('' 1)
do for [i = 1:words(groups)] {
    set xtics add (word(groups, i) i)
    set label (is_crowded ? '' : 'n = ').word(sizes, i) at first i, screen sizes_y center \
        font font_at(0.75) textcolor rgb '#555555'
}
if (is_crowded) {
    set label 'n = ' at graph 0, screen sizes_y right font font_at(0.75) textcolor rgb '#555555'
}
x_end = words(groups) + 0.5
