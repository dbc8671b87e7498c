// A section of a cylinder of length 1 and bore 0.5, with the piston at x = 0.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 0.5};
Physical Curve("sides") = {1, 3};
Physical Curve("head") = {2};
Physical Curve("piston") = {4};
Physical Surface("gas") = {1};

Mesh.MeshSizeMin = 0.11;
Mesh.MeshSizeMax = 0.11;
