// A tube of length 2 and height 0.2, with a piston at its left end.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 0.2};
Mesh.MeshSizeMax = 0.04;
Physical Curve("piston") = {4};
Physical Curve("head") = {2};
Physical Curve("sides") = {1, 3};
Physical Surface("gas") = {1};
