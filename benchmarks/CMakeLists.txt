find_package(benchmark REQUIRED)

add_executable(benchmark_kernels kernels.cpp)
target_link_libraries(benchmark_kernels PRIVATE curvale_internal benchmark::benchmark)

add_executable(benchmark_remeshing remeshing.cpp)
target_link_libraries(benchmark_remeshing PRIVATE curvale_internal)

add_executable(benchmark_soak soak.cpp)
target_link_libraries(benchmark_soak PRIVATE curvale_internal)
