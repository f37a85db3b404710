// Six people, two workshops, and who knows whom. All of it is made up.
CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS UNIQUE;
CREATE CONSTRAINT FOR (c:Company) REQUIRE c.name IS UNIQUE;

CREATE
  (alice:Person {name: 'Alice', born: date('1985-03-14'), speaks: ['English', 'French']}),
  (bob:Person {name: 'Bob', born: date('1990-07-02'), speaks: ['English']}),
  (chiara:Person {name: 'Chiara', born: date('1978-11-23'), speaks: ['Italian', 'English']}),
  (dev:Person {name: 'Dev', born: date('1995-01-30'), speaks: ['Hindi', 'English']}),
  (elin:Person {name: 'Elin', born: date('1988-09-09'), speaks: ['Swedish', 'French']}),
  (femi:Person {name: 'Femi'}),
  (lens:Company {name: 'Lensworks', founded: 2009}),
  (orrery:Company {name: 'Orrery', founded: 2017}),

  (alice)-[:KNOWS {since: 2012, metAt: 'university'}]->(bob),
  (alice)-[:KNOWS {since: 2019, metAt: 'work'}]->(chiara),
  (bob)-[:KNOWS {since: 2021}]->(dev),
  (chiara)-[:KNOWS {since: 2008, metAt: 'choir'}]->(elin),
  (elin)-[:KNOWS {since: 2023}]->(alice),
  (femi)-[:KNOWS {since: 2016}]->(dev),

  (alice)-[:WORKS_AT {role: 'engineer', hours: 40}]->(lens),
  (chiara)-[:WORKS_AT {role: 'founder', hours: 45}]->(lens),
  (bob)-[:WORKS_AT {role: 'designer', hours: 32}]->(orrery),
  (dev)-[:WORKS_AT {role: 'engineer', hours: 40}]->(orrery),
  (elin)-[:WORKS_AT {role: 'adviser', hours: 6}]->(orrery);
