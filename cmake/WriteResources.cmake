# Writes FILES into OUTPUT as the table that base/resource.h declares.
set(index 0)
foreach(name IN LISTS FILES)
  file(READ "${name}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file_${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", (const char *)file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
     "#include \"base/resource.h\"\n\n${arrays}\nconst Resource resources[] = {\n${rows}    {0, 0}};\n")
