S They walks to the park .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S They walks to the garden .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S They walks to the house .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S We walks to the park .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S We walks to the garden .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S We walks to the house .
A 1 2|||SVA|||walk|||REQUIRED|||-NONE-|||0

S She is at the park .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

S She is at the garden .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

S She is at the house .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

S He is at the park .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

S He is at the garden .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

S He is at the house .
A 2 3|||Prep|||in|||REQUIRED|||-NONE-|||0

