# Lays the groups of `data` along the x axis, each with its number of instances.

groups = ''
sizes = ''
take_group(row) = (groups = groups.' '.strcol('group'), sizes = sizes.' '.strcol('instances'), row)
stats data using (is_row_of(1) ? take_group($0) : 0) nooutput
set xtics ('' 1)
do for [i = 1:words(groups)] {
    set xtics add (word(groups, i) i)
    set label (words(groups) > 12 ? '' : 'n = ').word(sizes, i) center font font_at(0.75) \
        at first i, screen (panel_bottom - 23) / height textcolor rgb '#555555'
}
x_end = words(groups) + 0.5
