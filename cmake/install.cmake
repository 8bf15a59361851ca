# The installed library is shared and holds all three layers, so that its users need none of our dependencies'
# headers. It exports only what include/catchment/ declares.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(catchment_library SHARED library/catchment.cpp)
add_library(catchment::catchment ALIAS catchment_library)
target_link_libraries(catchment_library PRIVATE catchment_io)
target_link_options(catchment_library PRIVATE ${hide_static_libraries})
target_compile_features(catchment_library INTERFACE cxx_std_17)
target_include_directories(catchment_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(catchment_library PROPERTIES
  OUTPUT_NAME catchment EXPORT_NAME catchment CXX_VISIBILITY_PRESET hidden
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/catchment)
write_basic_package_version_file(catchment-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS catchment)
install(TARGETS catchment_library EXPORT catchment)
install(DIRECTORY include/catchment TYPE INCLUDE)
install(EXPORT catchment NAMESPACE catchment:: FILE catchment-config.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/catchment-config-version.cmake DESTINATION ${package_folder})
