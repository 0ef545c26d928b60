en-US:
  STR_VEST_IN_STORE: Militia vest
  STR_SUIT_IN_STORE: Marshal suit
  STR_DUELLING_PISTOL: Duelling pistol
  STR_RAIL_RIFLE: Rail rifle
  STR_FANGS: Fangs
  STR_GUNSMITHING: Gunsmithing
  STR_OPTICS: Optics
  STR_PLASMA_PHYSICS: Plasma physics
  STR_MAGNETICS: Magnetics
  STR_COILS: Coils
  STR_HIDE: Hide
  STR_LEATHERS: Leathers
  STR_CRAWLER_HULL: Crawler hull
  STR_DRIFTERS: Drifters
  STR_RAIDERS: Raiders
  STR_WARBAND: Warband
  STR_HOMESTEAD: Homestead
  STR_WAGON: Wagon
  STR_BADLANDS: Badlands
  STR_AMBUSH: Ambush
  STR_RAID: Raid
  STR_DUST_RAT: Dust rat
  STR_JACKAL: Jackal
  STR_DRIFTER: Drifter
  STR_POACHER: Poacher
  STR_OUTRIDER: Outrider
  STR_SAPPER: Sapper
  STR_WAR_HOUND: War hound
  STR_GUNNER: Gunner
  STR_ORE_CRAWLER: Ore crawler
  STR_HAND: Ranch hand
  MAP_STR_DESERT: Desert
  STR_AMBUSH_BRIEFING: Raiders are at the fence.
