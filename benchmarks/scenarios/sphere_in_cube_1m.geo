// About a million tetrahedra.
Include "../../configs/sphere_in_cube.geo";
Mesh.MeshSizeMin = 0.032;
Mesh.MeshSizeMax = 0.032;
