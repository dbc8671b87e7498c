// The rectangle [-10, 10] × [-7.5, 7.5], with nothing in it.
SetFactory("OpenCASCADE");
Rectangle(1) = {-10, -7.5, 0, 20, 15};
Physical Curve("walls") = {1:4};
Physical Surface("fluid") = {1};

Mesh.MeshSizeMin = 1;
Mesh.MeshSizeMax = 1;
