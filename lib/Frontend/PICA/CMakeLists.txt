add_subdirectory(Nihcode)
add_subdirectory(Picasso)
