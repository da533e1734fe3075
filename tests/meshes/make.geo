// Writes the meshes of this folder: gmsh make.geo -parse_and_exit

// [0, 2] x [0, 1]: triangles left of a seam at x = 1, clockwise quadrilaterals right of it, and a node in no cell.
x[] = {0, 1, 2, 2, 1, 0, 5};
y[] = {0, 0, 0, 1, 1, 1, 5};
For i In {1:7}
  Point(i) = {x[i - 1], y[i - 1], 0, 0.6};
EndFor
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {7, -4, -3, -2};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Recombine Surface{2};
Physical Point("stray", 1) = {7};
Physical Curve("Cold wall", 11) = {6};
Physical Curve(12) = {3};
Physical Curve("seam", 13) = {7};
Physical Curve("ends", 14) = {3, 6};
Physical Surface("all", 1) = {1, 2};
Physical Surface("right", 7) = {2};
Mesh 2;
For i In {0:1}
  Mesh.MshFileVersion = i ? 4.1 : 2.2;
  Save Sprintf("plate-%g.msh", Mesh.MshFileVersion);
  Mesh.Binary = 1;
  Save Sprintf("plate-%g-binary.msh", Mesh.MshFileVersion);
  Mesh.Binary = 0;
  Mesh.SaveParametric = 1;
  Save Sprintf("plate-%g-parametric.msh", Mesh.MshFileVersion);
  Mesh.SaveParametric = 0;
EndFor

// The unit disk, with curved cells and no groups.
Macro SaveDisk
  NewModel;
  SetFactory("OpenCASCADE");
  Disk(1) = {0, 0, 0, 1};
  Mesh 2;
  Save StrCat("disk-", cells, ".msh");
Return
Mesh.MeshSizeMin = 0.7;
Mesh.MeshSizeMax = 0.7;
Mesh.Binary = 1;
cells = "triangle6"; Mesh.ElementOrder = 2; Call SaveDisk;
cells = "triangle10"; Mesh.ElementOrder = 3; Call SaveDisk;
cells = "quad16"; Mesh.RecombineAll = 1; Call SaveDisk;
cells = "quad8"; Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1; Call SaveDisk;
