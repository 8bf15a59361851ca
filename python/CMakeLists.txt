find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# All that needs no Python header, so that one compilation serves every interpreter.
add_library(catchment_binding STATIC native/spelling.cpp native/states.cpp)
target_link_libraries(catchment_binding PUBLIC catchment_io)

# nanobind has a unity file of its own, and is not written for our warnings.
set(CMAKE_UNITY_BUILD OFF)
nanobind_add_module(_native NB_SUPPRESS_WARNINGS native/module.cpp native/waiting.cpp)
set_property(TARGET nanobind-static PROPERTY SOURCES ${NB_DIR}/src/nb_combined.cpp)
target_compile_options(nanobind-static PRIVATE -Wno-error)
target_link_libraries(_native PRIVATE catchment_binding)
target_link_options(_native PRIVATE ${hide_static_libraries})

if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION catchment)
  install(TARGETS catchment RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # Links to the sources complete the package, for PYTHONPATH=build/python.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/catchment)
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/catchment catchment/*.py*)
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/catchment/${module} ${package}/${module} SYMBOLIC)
  endforeach()
endif()
