en-US:
  # Damage types
  STR_DAMAGE_NONE: None
  STR_DAMAGE_ARMOR_PIERCING: Bullet
  STR_DAMAGE_INCENDIARY: Fire
  STR_DAMAGE_HIGH_EXPLOSIVE: Blast
  STR_DAMAGE_LASER_BEAM: Laser
  STR_DAMAGE_PLASMA_BEAM: Plasma
  STR_DAMAGE_STUN: Shock
  STR_DAMAGE_MELEE: Melee
  STR_DAMAGE_ACID: Acid
  STR_DAMAGE_SMOKE: Smoke
  # Categories
  STR_SIDEARMS: Sidearms
  STR_LONG_GUNS: Long guns
  STR_MELEE_WEAPONS: Melee weapons
  STR_EXPLOSIVES: Explosives
  STR_SHIELDS: Shields
  # Items
  STR_REVOLVER: Revolver
  STR_REVOLVER_ROUNDS: Revolver rounds
  STR_CARBINE: Carbine
  STR_CARBINE_CLIP: Carbine clip
  STR_CARBINE_PIERCING_CLIP: Carbine piercing clip
  STR_SCATTERGUN: Scattergun
  STR_SCATTERGUN_SHELLS: Scattergun shells
  STR_CUTTING_LASER: Cutting laser
  STR_PLASMA_CASTER: Plasma caster
  STR_MACHETE: Machete
  STR_CATTLE_PROD: Cattle prod
  STR_BLASTING_CHARGE: Blasting charge
  STR_POCKET_DEFLECTOR: Pocket deflector
  STR_FIELD_DAMPENER: Field dampener
  STR_HULL_PLATE_SHIELD: Hull plate shield
  STR_BODY: Body
  # Armors
  STR_WORK_CLOTHES: Work clothes
  STR_MILITIA_VEST: Militia vest
  STR_SCRAP_PLATE: Scrap plate
  STR_MARSHAL_SUIT: Marshal suit
  STR_WARLORD_RIG: Warlord rig
  # Units
  STR_HUMAN: Human
  STR_RANK_HAND: Hand
  STR_RANK_LEADER: Leader
  STR_SETTLER: Settler
  STR_MILITIAMAN: Militiaman
  STR_RAIDER: Raider
  STR_MARSHAL: Marshal
  STR_WARLORD: Warlord
