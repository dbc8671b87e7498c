// A disc of radius 0.5.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.5};
Physical Curve("wall") = {1};
Physical Surface("gas") = {1};
Mesh.MeshSizeMax = 0.1;
