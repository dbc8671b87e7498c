// The ring between circles of radius 0.5 and 1.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 0.5};
Circle(2) = {0, 0, 0, 1};
Curve Loop(1) = {2};
Curve Loop(2) = {1};
Plane Surface(1) = {1, 2};
Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("gas") = {1};
Mesh.MeshSizeMax = 0.17;
