# Writes the C source of base/resource.h.
#   cmake -DROOT=DIR -DFILES=PATH;... -DOUTPUT=FILE.c -P embed.cmake

set(arrays "")
set(entries "")
set(number 0)
foreach(file IN LISTS FILES)
  file(RELATIVE_PATH path ${ROOT} ${file})
  file(READ ${file} hex HEX)
  string(REGEX REPLACE ".." "0x\\0," bytes "${hex}")
  string(APPEND arrays "static const uint8_t file${number}[] = {${bytes}0};\n")
  string(APPEND entries "    {\"${path}\", {file${number}, sizeof file${number} - 1}},\n")
  math(EXPR number "${number} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"base/resource.h\"\n${arrays}"
     "const ienc_resource ienc_resources[] = {\n${entries}    {NULL, {NULL, 0}}};\n")
