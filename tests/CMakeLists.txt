find_package(Catch2 REQUIRED)
find_library(BUDDY_LIBRARY bdd REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support_sources})
target_link_libraries(test_support PUBLIC catchment_graph Catch2::Catch2WithMain)

# Tests spend their time in the libraries, and compile much faster with little optimisation.
function(catchment_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources} $<TARGET_OBJECTS:test_support>)
  target_compile_options(${folder}_tests PRIVATE -Og)
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  add_test(NAME ${folder} COMMAND ${folder}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

catchment_tests(engine)
catchment_tests(graph)
catchment_tests(io catchment_io)
catchment_tests(oracle catchment_io ${BUDDY_LIBRARY})

# Catch2 2 cannot skip a case, so CTest reads the warning of the one that needs the published models.
add_test(NAME oracle_published COMMAND oracle_tests [published] WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(oracle_published PROPERTIES SKIP_REGULAR_EXPRESSION "skipped, since")
