# A small campaign on top of Frontier, which gives the report sides and stages. It has no art or maps either.
# Three more mistakes are left in on purpose; search the rulesets for MISTAKE.
id: frontier-war
name: Frontier War
version: "1.0"
description: The settlers arm themselves while the raiders grow stronger.
master: frontier
